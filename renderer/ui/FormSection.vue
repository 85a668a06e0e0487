<script setup lang="ts">
import { ChevronRight } from '@lucide/vue';

const { open = true } = defineProps<{ title: string; open?: boolean }>();
// Only how it begins: afterwards the user opens and closes it.
const startsOpen = open;
</script>

<template>
  <details class="form-section" :open="startsOpen">
    <summary class="caption row"><ChevronRight :size="13" aria-hidden="true" />{{ title }}</summary>
    <div class="stack content"><slot /></div>
  </details>
</template>

<style scoped>
.form-section {
  border-top: 1px solid var(--border);
}

summary {
  gap: 3px;
  padding: 7px 8px;
  cursor: pointer;
  user-select: none;
}

summary:hover {
  color: var(--text);
}

[open] > summary svg {
  rotate: 90deg;
}

.content {
  padding: 0 12px 10px;
}
</style>
