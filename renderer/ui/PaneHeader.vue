<script setup lang="ts">
defineProps<{ title: string; detail?: string }>();
</script>

<template>
  <div class="pane-header row">
    <h2 class="ellipsis" :title="title">{{ title }}</h2>
    <span class="grow muted ellipsis">{{ detail }}</span>
    <slot />
  </div>
</template>

<style scoped>
.pane-header {
  flex: none;
  gap: 4px;
  height: 36px;
  padding: 0 6px 0 12px;
  border-bottom: 1px solid var(--border);
}

h2 {
  margin-right: 4px;
  font-size: inherit;
  font-weight: 600;
}
</style>
