<script setup lang="ts">
import { computed } from 'vue';
import type { FixedMethod } from '../../solver/methods/method';
import MarkupText from '../results/MarkupText.vue';
import { describeFailure, factsOf } from './facts';

/** `detailed` also tells what bars the next order. */
const props = defineProps<{ method: FixedMethod; detailed?: boolean }>();
const facts = computed(() => factsOf(props.method));
</script>

<template>
  <div class="facts stack" role="status">
    <ul :aria-label="`Properties of ${method.label}`">
      <li v-for="phrase in facts.phrases" :key="phrase">{{ phrase }}</li>
    </ul>
    <template v-if="detailed">
      <p v-if="facts.failedCondition"><MarkupText :text="describeFailure(facts.failedCondition)" /></p>
      <p v-if="facts.typedDigits" class="muted">
        Some entries look rounded, so the conditions are held to {{ facts.typedDigits }} digits.
      </p>
    </template>
  </div>
</template>

<style scoped>
.facts {
  gap: 4px;
  font-size: 12px;
}

ul {
  display: flex;
  flex-wrap: wrap;
  gap: 3px;
  margin: 0;
  padding: 0;
  list-style: none;
}

li {
  padding: 0 6px;
  border-radius: var(--radius);
  background: var(--surface-sunken);
  color: var(--text-muted);
  white-space: nowrap;
}
</style>
