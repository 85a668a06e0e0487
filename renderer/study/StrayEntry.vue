<script setup lang="ts">
import { X } from '@lucide/vue';
import IconButton from '../ui/IconButton.vue';

defineProps<{ name: string; reason: string }>();
const emit = defineEmits<{ remove: [] }>();
</script>

<template>
  <div class="note bad row">
    <p class="grow">
      <span class="mono">{{ name }}</span> {{ reason }}.
    </p>
    <IconButton :icon="X" :label="`Remove ${name}`" @click="emit('remove')" />
  </div>
</template>
