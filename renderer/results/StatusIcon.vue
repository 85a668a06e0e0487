<script setup lang="ts">
import { CircleCheck, CircleHelp, CircleMinus, CircleX } from '@lucide/vue';
import type { CheckStatus } from '../../solver/report/result';

const LOOKS = {
  holds: { icon: CircleCheck, color: 'var(--good)' },
  fails: { icon: CircleX, color: 'var(--bad)' },
  inconclusive: { icon: CircleHelp, color: 'var(--warn)' },
  'not-applicable': { icon: CircleMinus, color: 'var(--text-muted)' },
};

defineProps<{ status: CheckStatus }>();
</script>

<template>
  <component
    :is="LOOKS[status].icon"
    :size="14"
    :style="{ flex: 'none', color: LOOKS[status].color }"
    aria-hidden="true"
  />
</template>
