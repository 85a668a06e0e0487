<script setup lang="ts">
import { ref, watch } from 'vue';
import type { Quantity } from '../../solver/input/quantity';
import { useControl } from './field';
import { quantityText, readQuantity } from './quantity';

const props = defineProps<{ modelValue: Quantity | undefined; label?: string; invalid?: boolean }>();
/** An emptied input gives the empty string. */
const emit = defineEmits<{ 'update:modelValue': [value: Quantity] }>();
const control = useControl(() => props.label);

// The text is kept as typed while it means the model's value, so `1.` and `1e-06` are not respelled under the cursor.
const text = ref(quantityText(props.modelValue));
watch(
  () => props.modelValue,
  (value) => {
    if (quantityText(readQuantity(text.value)) !== quantityText(value)) text.value = quantityText(value);
  },
);

function type(event: Event): void {
  text.value = (event.target as HTMLInputElement).value;
  emit('update:modelValue', readQuantity(text.value) ?? '');
}
</script>

<template>
  <input
    class="input mono"
    type="text"
    autocomplete="off"
    spellcheck="false"
    v-bind="control"
    :aria-invalid="invalid || Boolean(control['aria-invalid']) || undefined"
    :value="text"
    @input="type"
    @blur="text = quantityText(modelValue)"
  />
</template>
