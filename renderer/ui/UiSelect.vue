<script setup lang="ts" generic="Value extends string | number">
import { computed } from 'vue';
import { useControl } from './field';
import type { Option } from './types';

const props = defineProps<{ options: readonly Option<Value>[]; label?: string }>();
const value = defineModel<Value>({ required: true });
const control = useControl(() => props.label);

const groups = computed(() =>
  [...new Set(props.options.map((option) => option.group))].map((name) => ({
    name,
    options: props.options.filter((option) => option.group === name),
  })),
);
</script>

<template>
  <select v-model="value" class="input" v-bind="control">
    <template v-for="group in groups" :key="group.name ?? ''">
      <optgroup v-if="group.name" :label="group.name">
        <option v-for="option in group.options" :key="option.value" :value="option.value">{{ option.label }}</option>
      </optgroup>
      <template v-else>
        <option v-for="option in group.options" :key="option.value" :value="option.value">{{ option.label }}</option>
      </template>
    </template>
  </select>
</template>
