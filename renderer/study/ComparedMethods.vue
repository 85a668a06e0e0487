<script setup lang="ts">
import { Plus, X } from '@lucide/vue';
import { computed } from 'vue';
import { NAMED_METHODS } from '../../solver/methods/named';
import MethodEditor from '../method/MethodEditor.vue';
import IconButton from '../ui/IconButton.vue';
import { useForm } from './form';
import { allowsMethod, type Kind } from './kinds';
import { listIn, methodIn } from './read';

const props = defineProps<{ kind: Kind }>();
const form = useForm();
const others = computed(() => listIn(form.fields.compare));
const allow = (name: string): boolean => allowsMethod(props.kind, name);

/** The next method of the list that is not there yet: often the same family with one stage more. */
const next = computed(() => {
  const present = [form.fields.method, ...others.value];
  const from = NAMED_METHODS.findIndex(({ name }) => name === present.at(-1)) + 1;
  const names = [...NAMED_METHODS.slice(from), ...NAMED_METHODS].map(({ name }) => name);
  return names.find((name) => name !== 'radau' && allow(name) && !present.includes(name));
});

function replace(index: number, ...by: unknown[]): void {
  form.set({ compare: others.value.flatMap((method, i) => (i === index ? by : [method])) });
}
</script>

<template>
  <MethodEditor
    label="Method"
    :model-value="methodIn(form.fields.method) ?? ''"
    :allow="allow"
    :own="!kind.namedMethodsOnly"
    @update:model-value="form.setMethod"
  >
    <IconButton
      :icon="Plus"
      label="Compare with another method"
      :disabled="!next"
      @click="form.set({ compare: [...others, next] })"
    />
  </MethodEditor>
  <MethodEditor
    v-for="(method, index) in others"
    :key="index"
    :label="`Method ${index + 2}`"
    :model-value="methodIn(method) ?? ''"
    :allow="allow"
    :own="!kind.namedMethodsOnly"
    @update:model-value="replace(index, $event)"
  >
    <IconButton :icon="X" :label="`Remove method ${index + 2}`" @click="replace(index)" />
  </MethodEditor>
</template>
