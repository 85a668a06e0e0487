<script setup lang="ts">
import { computed } from 'vue';
import type { AxisEdit, Figure, FigureEdit } from '../../solver/report/figure';
import { plainText } from '../../solver/report/markup';
import { editEntry } from '../../solver/report/plot/edit';
import { legendEntries } from '../../solver/report/plot/legend';
import FormField from '../ui/FormField.vue';
import TextInput from '../ui/TextInput.vue';
import UiSelect from '../ui/UiSelect.vue';
import UiSwitch from '../ui/UiSwitch.vue';
import AxisFields from './AxisFields.vue';

const LEGENDS = [
  { value: 'auto', label: 'Where it fits best' },
  { value: 'top', label: 'Above' },
  { value: 'bottom', label: 'Below' },
  { value: 'right', label: 'On the right' },
  { value: 'none', label: 'None' },
] as const;

const props = defineProps<{ figure: Figure; edit: FigureEdit }>();
const emit = defineEmits<{ 'update:edit': [edit: FigureEdit]; 'range-changed': [] }>();

const entries = computed(() => legendEntries(props.figure.layers, props.edit));

/** Through JSON, which drops what is undefined, as saving the project would. */
function change(parts: FigureEdit): void {
  emit('update:edit', JSON.parse(JSON.stringify({ ...props.edit, ...parts })) as FigureEdit);
}

function changeAxis(axis: 'x' | 'y', parts: AxisEdit): void {
  change({ [axis]: { ...props.edit[axis], ...parts } });
  if (!('label' in parts)) emit('range-changed');
}
</script>

<template>
  <FormField label="Title" hint="^{…} raises and _{…} lowers.">
    <TextInput
      placeholder="No title"
      :model-value="edit.title ?? figure.title"
      @update:model-value="change({ title: $event })"
    />
  </FormField>
  <AxisFields
    v-for="axis in ['x', 'y'] as const"
    :key="axis"
    :name="axis"
    :axis="figure[axis]"
    :edit="edit[axis] ?? {}"
    @change="changeAxis(axis, $event)"
  />
  <FormField label="Grid">
    <UiSwitch :model-value="edit.grid ?? true" @update:model-value="change({ grid: $event })" />
  </FormField>
  <FormField label="Footnote">
    <UiSwitch :model-value="edit.footnote ?? true" @update:model-value="change({ footnote: $event })" />
    <span class="muted">on hollow and missing points</span>
  </FormField>
  <FormField label="Greyscale">
    <UiSwitch :model-value="edit.monochrome ?? false" @update:model-value="change({ monochrome: $event })" />
  </FormField>
  <FormField v-if="entries.length > 0" label="Legend">
    <UiSelect
      :model-value="edit.legend ?? 'auto'"
      :options="LEGENDS"
      @update:model-value="change({ legend: $event === 'auto' ? undefined : $event })"
    />
  </FormField>
  <div v-for="{ name, label, hidden } in entries" :key="name" class="row">
    <UiSwitch
      :model-value="!hidden"
      :label="`Draw ${plainText(name)}`"
      @update:model-value="change(editEntry(edit, name, { hidden: !$event }))"
    />
    <TextInput
      :model-value="label"
      :label="`Legend text of ${plainText(name)}`"
      @update:model-value="change(editEntry(edit, name, { label: $event }))"
    />
  </div>
</template>
