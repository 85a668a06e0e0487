<script setup lang="ts" generic="Value extends string">
import { TabsContent, TabsList, TabsRoot, TabsTrigger } from 'reka-ui';
import type { Tab } from './types';

defineProps<{ tabs: readonly Tab<Value>[]; label: string }>();
const selected = defineModel<Value>({ required: true });
</script>

<template>
  <TabsRoot v-model="selected" class="tabs">
    <div class="tabs-bar row">
      <TabsList class="tabs-list grow" :aria-label="label">
        <TabsTrigger v-for="tab in tabs" :key="tab.value" class="tabs-tab" :value="tab.value">
          {{ tab.label }}
          <span v-if="tab.badge !== undefined" class="tabs-badge">{{ tab.badge }}</span>
        </TabsTrigger>
      </TabsList>
      <slot name="actions" />
    </div>
    <TabsContent v-for="tab in tabs" :key="tab.value" class="tabs-panel" :value="tab.value">
      <slot :tab="tab.value" />
    </TabsContent>
  </TabsRoot>
</template>

<style>
.tabs,
.tabs-panel:not([hidden]) {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-width: 0;
  min-height: 0;
}

.tabs-bar {
  flex: none;
  padding: 0 8px;
  box-shadow: inset 0 -1px var(--border);
}

.tabs-list {
  display: flex;
  overflow-x: auto;
}

.tabs-tab {
  height: 32px;
  padding: 0 10px;
  border: 0;
  background: none;
  color: var(--text-muted);
  white-space: nowrap;
  cursor: pointer;
}

.tabs-tab:hover,
.tabs-tab[data-state='active'] {
  color: var(--text);
}

.tabs-tab[data-state='active'] {
  box-shadow: inset 0 -2px var(--accent);
}

.tabs-badge {
  padding: 0 5px;
  border-radius: 8px;
  background: var(--hover);
  font-size: 11px;
}
</style>
