<script setup lang="ts">
import { STATUS_LABELS } from '../../solver/report/cells';
import type { Check } from '../../solver/report/result';
import MarkupText from './MarkupText.vue';
import StatusIcon from './StatusIcon.vue';

defineProps<{ checks: readonly Check[] }>();
</script>

<template>
  <ul class="checks" aria-label="Checks" tabindex="0">
    <li v-for="(check, index) in checks" :key="index" :data-status="check.status" :data-check="check.id">
      <div class="row">
        <StatusIcon :status="check.status" />
        <h3 class="grow"><MarkupText :text="check.title" /></h3>
        <span class="status">{{ STATUS_LABELS[check.status] }}</span>
      </div>
      <p><MarkupText :text="check.message" /></p>
      <p class="meaning muted"><MarkupText :text="check.meaning" /></p>
    </li>
  </ul>
</template>

<style scoped>
.checks {
  height: 100%;
  margin: 0;
  padding: 0 14px;
  overflow-y: auto;
  list-style: none;
  overflow-wrap: anywhere;
}

li {
  max-width: 860px;
  padding: 10px 0;
}

li + li {
  border-top: 1px solid var(--border);
}

h3 {
  font-size: 13px;
  font-weight: 600;
}

p {
  margin: 3px 0 0 20px;
}

.meaning {
  font-size: 12px;
}

.status {
  padding: 0 8px;
  border-radius: 9px;
  background: var(--surface-sunken);
  color: var(--text-muted);
  font-size: 11.5px;
  font-weight: 600;
  white-space: nowrap;
}

[data-status='holds'] .status {
  background: var(--good-soft);
  color: var(--good);
}

[data-status='fails'] .status {
  background: var(--bad-soft);
  color: var(--bad);
}

[data-status='inconclusive'] .status {
  background: var(--warn-soft);
  color: var(--warn);
}
</style>
