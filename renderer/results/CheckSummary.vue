<script setup lang="ts">
import { computed } from 'vue';
import { STATUS_LABELS } from '../../solver/report/cells';
import { plainText } from '../../solver/report/markup';
import type { Check, CheckStatus } from '../../solver/report/result';
import StatusIcon from './StatusIcon.vue';

const ORDER: CheckStatus[] = ['holds', 'fails', 'inconclusive', 'not-applicable'];
const PLURALS = { ...STATUS_LABELS, holds: 'hold', fails: 'fail' };

const props = defineProps<{ checks: readonly Check[] }>();
const emit = defineEmits<{ show: [status: CheckStatus] }>();

const groups = computed(() =>
  ORDER.flatMap((status) => {
    const titles = props.checks.filter((check) => check.status === status).map((check) => plainText(check.title));
    const text = `${titles.length} ${(titles.length === 1 ? STATUS_LABELS : PLURALS)[status]}`;
    return titles.length > 0 ? { status, text, titles } : [];
  }),
);
</script>

<template>
  <div class="summary row" role="group" aria-label="Summary of the checks">
    <button
      v-for="{ status, text, titles } in groups"
      :key="status"
      type="button"
      class="button quiet"
      :class="status"
      :title="titles.join('\n')"
      @click="emit('show', status)"
    >
      <StatusIcon :status="status" />
      <span class="ellipsis">{{ text }}{{ status === 'fails' ? `: ${titles.join('; ')}` : '' }}</span>
    </button>
  </div>
</template>

<style scoped>
.summary {
  gap: 0;
  font-size: 12px;
}

.summary .button {
  flex: 0 1 auto;
  min-width: 26px;
  height: 22px;
}

.summary .button.fails {
  flex-shrink: 1000;
  min-width: 70px;
  background-color: var(--bad-soft);
  color: var(--bad);
}
</style>
