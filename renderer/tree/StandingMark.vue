<script setup lang="ts">
import { CircleAlert, History, LoaderCircle } from '@lucide/vue';
import { computed } from 'vue';
import type { ProjectStudy } from '../../solver/project';
import { useRuns, type Standing } from '../stores/runs';

const MARKS: Partial<Record<Standing, { icon: typeof History; label: string }>> = {
  running: { icon: LoaderCircle, label: 'Running' },
  faulty: { icon: CircleAlert, label: 'Has an error' },
  stale: { icon: History, label: 'Stale result' },
};

const props = defineProps<{ study: ProjectStudy }>();
const runs = useRuns();
const standing = computed(() => runs.standingOf(props.study));
const mark = computed(() => MARKS[standing.value]);
</script>

<template>
  <span
    v-if="mark"
    :key="standing"
    class="mark"
    :class="standing"
    role="img"
    :aria-label="mark.label"
    :title="mark.label"
  >
    <component :is="mark.icon" :size="13" aria-hidden="true" />
  </span>
</template>

<style scoped>
.mark {
  position: absolute;
  top: 6px;
  right: 4px;
  display: flex;
  color: var(--text-muted);
  animation: appear 0s 0.5s backwards;
}

.faulty {
  color: var(--bad);
}

.running svg {
  animation: spin 1s steps(12) infinite;
}

@keyframes spin {
  to {
    rotate: 1turn;
  }
}
</style>
