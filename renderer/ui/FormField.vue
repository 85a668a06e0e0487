<script setup lang="ts">
import { computed, provide, useId } from 'vue';
import { FIELD } from './field';

const props = defineProps<{ label: string; hint?: string; error?: string; stacked?: boolean }>();
const id = useId();
provide(FIELD, { id, invalid: computed(() => Boolean(props.error)) });
</script>

<template>
  <div class="field" :class="{ stacked }">
    <label :for="id">{{ label }}</label>
    <div class="row"><slot :id="id" /></div>
    <p v-show="error || hint" :id="`${id}-note`" :class="{ error }">{{ error || hint }}</p>
  </div>
</template>

<style scoped>
.field {
  display: grid;
  grid-template-columns: var(--label-width, 92px) minmax(0, 1fr);
  align-items: center;
  gap: 2px 8px;
  min-height: var(--control-height);
}

.stacked {
  grid-template-columns: minmax(0, 1fr);
}

label,
p {
  color: var(--text-muted);
  overflow-wrap: anywhere;
}

p {
  grid-column: -2;
  font-size: 12px;
}

.error {
  color: var(--bad);
}
</style>
