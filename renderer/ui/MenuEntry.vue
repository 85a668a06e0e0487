<script setup lang="ts">
import type { MenuAction } from './types';

defineProps<{ action: MenuAction }>();
</script>

<template>
  <component :is="action.icon" v-if="action.icon" class="muted" :size="15" aria-hidden="true" />
  <span class="grow">
    {{ action.label }}
    <small v-if="action.detail">{{ action.detail }}</small>
  </span>
  <kbd v-if="action.keys" aria-hidden="true">{{ action.keys }}</kbd>
</template>
