<script setup lang="ts">
import { Maximize2, X } from '@lucide/vue';
import { computed } from 'vue';
import type { ProjectStudy } from '../../solver/project';
import { findItem } from '../project/items';
import { useDocument } from '../stores/document';
import { useView } from '../stores/view';
import FormField from '../ui/FormField.vue';
import IconButton from '../ui/IconButton.vue';
import TextInput from '../ui/TextInput.vue';
import UiSelect from '../ui/UiSelect.vue';
import { useForm } from './form';
import StrayEntry from './StrayEntry.vue';

const props = defineProps<{ study: ProjectStudy }>();
const document = useDocument();
const form = useForm();
const view = useView();
const ids = computed(() => props.study.compareScheduleIds ?? []);
const options = computed(() => document.current.schedules.map(({ id, name }) => ({ value: id, label: name })));

function replace(index: number, ...by: string[]): void {
  form.set({}, { compareScheduleIds: ids.value.flatMap((id, i) => (i === index ? by : [id])) });
}
</script>

<template>
  <div v-for="(id, index) in ids" :key="index" class="row">
    <span class="muted" aria-hidden="true">and</span>
    <UiSelect
      :label="`Schedule ${index + 2}`"
      :options="options"
      :model-value="id"
      @update:model-value="replace(index, $event)"
    />
    <IconButton
      :icon="Maximize2"
      :label="`Open schedule ${index + 2}`"
      :disabled="!findItem(document.current, 'schedules', id)"
      @click="view.select({ list: 'schedules', id })"
    />
    <IconButton :icon="X" :label="`Remove schedule ${index + 2}`" @click="replace(index)" />
  </div>
  <FormField v-if="ids.length > 0 && !study.scheduleId" label="In legends">
    <TextInput
      :model-value="String(form.fields.stepsName ?? '')"
      placeholder="a name for the own steps"
      @update:model-value="form.set({ stepsName: $event })"
    />
  </FormField>
  <StrayEntry
    v-if="form.fields.compareSteps !== undefined"
    name="compareSteps"
    reason="holds steps that cannot be read"
    @remove="form.set({ compareSteps: undefined })"
  />
</template>
