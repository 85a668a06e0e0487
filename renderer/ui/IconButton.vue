<script setup lang="ts">
import type { Component } from 'vue';

const { pressed = undefined } = defineProps<{ icon: Component; label: string; keys?: string; pressed?: boolean }>();
</script>

<template>
  <button
    type="button"
    class="button quiet icon"
    :aria-label="label"
    :aria-pressed="pressed"
    :title="keys ? `${label} (${keys})` : label"
  >
    <component :is="icon" :size="15" aria-hidden="true" />
  </button>
</template>
