<script setup lang="ts">
import { useControl } from './field';

const props = defineProps<{ label?: string }>();
const text = defineModel<string | undefined>({ required: true });
const control = useControl(() => props.label);
</script>

<template>
  <input v-model="text" class="input" type="text" autocomplete="off" spellcheck="false" v-bind="control" />
</template>
