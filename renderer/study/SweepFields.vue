<script setup lang="ts">
import { computed } from 'vue';
import type { JsonObject } from '../../solver/project';
import { isJsonObject } from '../../solver/project/json';
import FormField from '../ui/FormField.vue';
import QuantityInput from '../ui/QuantityInput.vue';
import QuantityList from '../ui/QuantityList.vue';
import UiSelect from '../ui/UiSelect.vue';
import { useForm } from './form';
import { listIn, quantityIn } from './read';
import { firstSweep, respaced, spacingOf } from './sweep';

const SPACINGS = [
  { value: 'log', label: 'Logarithmic' },
  { value: 'linear', label: 'Linear' },
  { value: 'list', label: 'Listed values' },
] as const;

const form = useForm();
const sweep = computed(() => (isJsonObject(form.fields.sweep) ? form.fields.sweep : undefined));
const param = computed(() => String(sweep.value?.param ?? ''));
const options = computed(() => {
  const names = new Set([...(form.problem?.params ?? []).map(({ name }) => name), param.value]);
  return [
    { value: '', label: 'No param' },
    ...[...names].filter(Boolean).map((name) => ({ value: name, label: name })),
  ];
});

const change = (parts: JsonObject): void => form.set({ sweep: { ...sweep.value, ...parts } });

function choose(name: string): void {
  const index = form.problem?.params.findIndex((other) => other.name === name) ?? -1;
  form.set({ sweep: name && firstSweep(name, form.model?.params[index]?.hi ?? 1, index === form.problem?.smallParam) });
}
</script>

<template>
  <FormField label="Sweep" :error="form.errorAt('sweep')">
    <UiSelect :options="options" :model-value="param" @update:model-value="choose" />
    <UiSelect
      v-if="sweep"
      label="Spacing"
      :options="SPACINGS"
      :model-value="spacingOf(sweep)"
      @update:model-value="form.set({ sweep: respaced(sweep, $event) })"
    />
  </FormField>
  <FormField v-if="sweep && spacingOf(sweep) === 'list'" label="Values" hint="With commas between them.">
    <QuantityList
      :model-value="listIn(sweep.values).map((value) => quantityIn(value) ?? '')"
      @update:model-value="change({ values: $event })"
    />
  </FormField>
  <template v-else-if="sweep">
    <FormField label="From">
      <QuantityInput :model-value="quantityIn(sweep.from)" @update:model-value="change({ from: $event })" />
      <span class="muted" aria-hidden="true">to</span>
      <QuantityInput label="To" :model-value="quantityIn(sweep.to)" @update:model-value="change({ to: $event })" />
    </FormField>
    <FormField label="Values"
      ><QuantityInput :model-value="quantityIn(sweep.count)" @update:model-value="change({ count: $event })"
    /></FormField>
  </template>
</template>
