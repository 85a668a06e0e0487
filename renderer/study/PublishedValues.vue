<script setup lang="ts">
import { Plus, X } from '@lucide/vue';
import { computed, ref } from 'vue';
import { isJsonObject } from '../../solver/project/json';
import { withFields } from '../project/items';
import { useResults } from '../stores/results';
import { useView } from '../stores/view';
import FormField from '../ui/FormField.vue';
import IconButton from '../ui/IconButton.vue';
import TextInput from '../ui/TextInput.vue';
import UiButton from '../ui/UiButton.vue';
import UiMenu from '../ui/UiMenu.vue';
import { useForm } from './form';
import type { OwnField } from './kinds';
import { listIn } from './read';

const props = defineProps<{ field: OwnField }>();
const form = useForm();
const results = useResults();
const view = useView();

const published = computed(() => {
  const json = form.fields[props.field.key];
  return isJsonObject(json) ? json : {};
});
/** The row in use keeps its text as typed. */
const draft = ref<{ name: string; text: string }>();
const textOf = (name: string): string =>
  draft.value?.name === name ? draft.value.text : listIn(published.value[name]).join(', ');
const set = (name: string, numbers?: string[]): void =>
  form.set({ [props.field.key]: withFields(published.value, { [name]: numbers }) });

function type(name: string, text = ''): void {
  draft.value = { name, text };
  set(name, text.split(/[\s,;]+/).filter(Boolean));
}

const offers = computed(() => {
  const { values = {}, tables = {} } = results.current.get(view.study?.id ?? '')?.result ?? {};
  const names = [
    ...Object.keys(values).filter((name) => typeof values[name] === 'number'),
    ...Object.entries(tables).flatMap(([table, columns]) => Object.keys(columns).map((column) => `${table}.${column}`)),
  ];
  return names
    .filter((name) => !Object.hasOwn(published.value, name))
    .slice(0, 300)
    .map((name) => ({ label: name, run: () => set(name, ['0']) }));
});
</script>

<template>
  <FormField :label="field.label" :error="form.errorAt(field.key)">
    <UiMenu :items="offers"
      ><UiButton :icon="Plus" :disabled="offers.length === 0" aria-label="Add published numbers">Add</UiButton></UiMenu
    >
    <span class="hint">{{ field.hint }}</span>
  </FormField>
  <FormField v-for="name in Object.keys(published)" :key="name" :label="name" stacked>
    <TextInput
      class="mono"
      :model-value="textOf(name)"
      @update:model-value="type(name, $event)"
      @blur="draft = undefined"
    />
    <IconButton :icon="X" :label="`Remove ${name}`" @click="set(name)" />
  </FormField>
</template>
