<script setup lang="ts">
import { shallowRef, watch } from 'vue';
import type { Quantity } from '../../solver/input/quantity';
import QuantityInput from '../ui/QuantityInput.vue';

const props = defineProps<{
  modelValue: number | undefined;
  label?: string;
  /** Why a number, or an empty field, will not do; nothing if it will. */
  objection(value: number | undefined): string | undefined;
}>();
/** The model takes only what is accepted. `objection` tells of what is typed and was not. */
const emit = defineEmits<{ 'update:modelValue': [value: number | undefined]; objection: [text: string | undefined] }>();

const typed = shallowRef<Quantity | undefined>(props.modelValue);
const refused = shallowRef<string>();
watch(refused, (text) => emit('objection', text));
watch(
  () => props.modelValue,
  (value) => {
    if (read(typed.value) !== value) typed.value = value;
    refused.value = undefined;
  },
);

function read(text: Quantity | undefined): number | undefined {
  return text === '' || text === undefined ? undefined : Number(String(text).replace(/−/g, '-'));
}

function take(text: Quantity | undefined): void {
  typed.value = text;
  const value = read(text);
  refused.value =
    value === undefined || Number.isFinite(value) ? props.objection(value) : 'Type a number, such as 1e-6.';
  if (!refused.value && value !== props.modelValue) emit('update:modelValue', value);
}

/** For when the reason to refuse has gone with a change elsewhere. */
defineExpose({ retry: () => refused.value && take(typed.value) });
</script>

<template>
  <QuantityInput :model-value="typed" :label="label" :invalid="Boolean(refused)" @update:model-value="take" />
</template>
