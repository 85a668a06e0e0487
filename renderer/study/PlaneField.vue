<script setup lang="ts">
import { computed } from 'vue';
import FormField from '../ui/FormField.vue';
import UiSelect from '../ui/UiSelect.vue';
import { useForm } from './form';
import type { OwnField } from './kinds';
import { listIn } from './read';

const props = defineProps<{ field: OwnField }>();
const form = useForm();
const axes = computed(() => listIn(form.fields[props.field.key]).map(String));
const names = computed(() => form.problem?.variables.map(({ name }) => name) ?? []);
const optionsOf = (list: string[]) => [...new Set(list)].map((name) => ({ value: name, label: name }));
const across = computed(() => [
  { value: '', label: 'Automatic' },
  ...optionsOf(['t', ...names.value, ...axes.value.slice(0, 1)]),
]);
const up = computed(() => optionsOf([...names.value.filter((name) => name !== axes.value[0]), ...axes.value.slice(1)]));

function setAcross(x: string): void {
  const y = [...axes.value.slice(1), ...[...names.value].reverse()].find((name) => name !== x);
  form.set({ [props.field.key]: x && [x, y ?? x] });
}
</script>

<template>
  <FormField :label="field.label" :error="form.errorAt(field.key)">
    <UiSelect :options="across" :model-value="axes[0] ?? ''" @update:model-value="setAcross" />
    <template v-if="axes.length > 0">
      <span class="muted" aria-hidden="true">and</span>
      <UiSelect
        label="Vertical axis"
        :options="up"
        :model-value="axes[1]"
        @update:model-value="form.set({ [field.key]: [axes[0], $event] })"
      />
    </template>
  </FormField>
</template>
