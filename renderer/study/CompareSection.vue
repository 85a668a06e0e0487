<script setup lang="ts">
import { Plus, X } from '@lucide/vue';
import { computed } from 'vue';
import { NAMED_METHODS } from '../../solver/methods/named';
import type { ProjectStudy } from '../../solver/project';
import MethodEditor from '../method/MethodEditor.vue';
import { useDocument } from '../stores/document';
import FormSection from '../ui/FormSection.vue';
import IconButton from '../ui/IconButton.vue';
import UiButton from '../ui/UiButton.vue';
import { useForm } from './form';
import { allowsMethod, type Kind } from './kinds';
import { listIn, methodIn } from './read';
import StrayEntry from './StrayEntry.vue';
import SweepFields from './SweepFields.vue';

const props = defineProps<{ study: ProjectStudy; kind: Kind }>();
const document = useDocument();
const form = useForm();

const methods = computed(() => listIn(form.fields.compare));
const allow = (name: string): boolean => allowsMethod(props.kind, name);
const schedules = computed(() =>
  props.kind.takes === 'steps'
    ? document.current.schedules.filter(({ id }) => id !== props.study.scheduleId || compared(id))
    : [],
);

/** The next method of the list that is not there yet: often the same family with one stage more. */
function addMethod(): void {
  const present = [form.fields.method, ...methods.value];
  const from = NAMED_METHODS.findIndex(({ name }) => name === present.at(-1)) + 1;
  const names = [...NAMED_METHODS.slice(from), ...NAMED_METHODS].map(({ name }) => name);
  const next = names.find((name) => name !== 'radau' && allow(name) && !present.includes(name));
  if (next) form.set({ compare: [...methods.value, next] });
}

const replace = (index: number, ...by: unknown[]): void =>
  form.set({ compare: methods.value.flatMap((method, i) => (i === index ? by : [method])) });

function compared(id: string): boolean {
  return props.study.compareScheduleIds?.includes(id) ?? false;
}

function toggle(id: string): void {
  const others = props.study.compareScheduleIds?.filter((other) => other !== id) ?? [];
  form.set({}, { compareScheduleIds: compared(id) ? others : [...others, id] });
}
</script>

<template>
  <FormSection title="Compare">
    <MethodEditor
      v-for="(method, index) in methods"
      :key="index"
      :label="`Method ${index + 2}`"
      :model-value="methodIn(method) ?? ''"
      :allow="allow"
      :own="!kind.namedMethodsOnly"
      @update:model-value="replace(index, $event)"
    >
      <IconButton :icon="X" :label="`Remove method ${index + 2}`" @click="replace(index)"
    /></MethodEditor>
    <div><UiButton :icon="Plus" @click="addMethod">Add a method</UiButton></div>
    <div v-if="schedules.length > 0" class="schedules" role="group" aria-labelledby="compared-schedules">
      <span id="compared-schedules" class="muted">Also on</span>
      <label v-for="{ id, name } in schedules" :key="id" class="row">
        <input type="checkbox" :checked="compared(id)" @change="toggle(id)" /><span class="ellipsis">{{ name }}</span>
      </label>
    </div>
    <StrayEntry
      v-if="form.fields.compareSteps !== undefined"
      name="compareSteps"
      reason="holds steps that cannot be read"
      @remove="form.set({ compareSteps: undefined })"
    />
    <SweepFields v-if="kind.takes !== 'method'" />
  </FormSection>
</template>

<style scoped>
.schedules {
  display: grid;
  grid-template-columns: var(--label-width) minmax(0, 1fr);
  gap: 4px 8px;
  padding: 3px 0;
}

.schedules label {
  grid-column: 2;
}

.schedules input {
  margin: 0;
  accent-color: var(--accent);
}
</style>
