<script setup lang="ts">
import { ref, watch } from 'vue';
import type { Quantity } from '../../solver/input/quantity';
import { quantityText, readQuantities } from './quantity';
import TextInput from './TextInput.vue';

const quantities = defineModel<Quantity[]>({ required: true });
const spell = (list: Quantity[]): string => list.map(quantityText).join(', ');

// The text is kept as typed while it means the model's list.
const text = ref(spell(quantities.value));
watch(quantities, (list) => spell(readQuantities(text.value)) !== spell(list) && (text.value = spell(list)));

function type(typed = ''): void {
  text.value = typed;
  quantities.value = readQuantities(typed);
}
</script>

<template>
  <TextInput class="mono" :model-value="text" @update:model-value="type" @blur="text = spell(quantities)" />
</template>
