<script setup lang="ts">
import { computed } from 'vue';
import { plainText } from '../../solver/report/markup';
import { useResults } from '../stores/results';
import { useView } from '../stores/view';
import FormField from '../ui/FormField.vue';
import UiSelect from '../ui/UiSelect.vue';
import { useForm } from './form';

const form = useForm();
const results = useResults();
const view = useView();
const chosen = computed(() => String(form.fields.firstFigure ?? ''));
const options = computed(() => {
  const figures = results.current.get(view.study?.id ?? '')?.result.figures ?? [];
  const titles = new Map([
    [chosen.value, chosen.value],
    ['', 'The usual one'],
    ...figures.map(({ id, title }) => [id, plainText(title)] as const),
  ]);
  return [...titles].map(([value, label]) => ({ value, label }));
});
</script>

<template>
  <FormField label="First figure" :error="form.errorAt('firstFigure')">
    <UiSelect :options="options" :model-value="chosen" @update:model-value="form.set({ firstFigure: $event })" />
  </FormField>
</template>
