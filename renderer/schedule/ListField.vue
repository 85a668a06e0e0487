<script setup lang="ts">
import { computed, shallowRef, useId, watch } from 'vue';
import { InputError } from '../../solver/input/errors';
import { parseStepsText, type ListedSpec } from '../../solver/steps/file';
import { quantityText } from '../ui/quantity';

/** A text area with more lines than these is slow to type in. */
const MOST_LINES = 5000;

const props = defineProps<{ modelValue: ListedSpec }>();
const emit = defineEmits<{ 'update:modelValue': [steps: ListedSpec] }>();

const noteId = useId();
const entries = computed(() => ('list' in props.modelValue ? props.modelValue.list : props.modelValue.times));
const isLong = computed(() => entries.value.length > MOST_LINES);
const spelled = (steps: ListedSpec): string =>
  ('list' in steps ? ['h', ...steps.list] : ['t', ...steps.times]).map(quantityText).join('\n');

const text = shallowRef('');
const error = shallowRef<string>();
/** What the text last meant. While the model is that, the text stays as it was typed. */
let meant: string | undefined;

watch(
  () => (isLong.value ? '' : spelled(props.modelValue)),
  (spelling) => {
    if (spelling !== meant) [text.value, error.value, meant] = [spelling, undefined, spelling];
  },
  { immediate: true },
);

function take(event: Event): void {
  text.value = (event.target as HTMLTextAreaElement).value;
  try {
    const steps = parseStepsText(text.value);
    [meant, error.value] = [spelled(steps), undefined];
    emit('update:modelValue', steps);
  } catch (fault) {
    if (!(fault instanceof InputError)) throw fault;
    error.value = `${fault.message.replace(/^./, (letter) => letter.toUpperCase())}. The last sound list still stands.`;
  }
}
</script>

<template>
  <textarea
    class="input mono"
    rows="6"
    spellcheck="false"
    aria-label="Column of steps or times"
    :aria-describedby="noteId"
    :aria-invalid="Boolean(error) || undefined"
    :placeholder="isLong ? `${entries.length} rows, too many to edit here. Paste a column to replace them.` : ''"
    :value="text"
    @input="take"
  />
  <p :id="noteId" :class="error ? 'note bad' : 'muted'">
    {{ error ?? 'Steps under a line with h, or times under a line with t.' }}
  </p>
</template>

<style scoped>
p {
  font-size: 12px;
}
</style>
