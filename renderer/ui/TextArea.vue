<script setup lang="ts">
import { onMounted, useTemplateRef, watch } from 'vue';
import { useControl } from './field';

const props = defineProps<{ label?: string }>();
const text = defineModel<string>({ required: true });
const control = useControl(() => props.label);
const area = useTemplateRef('area');

function fitText(): void {
  if (!area.value) return;
  area.value.style.height = 'auto';
  area.value.style.height = `${area.value.scrollHeight + 2}px`;
}
onMounted(fitText);
watch(text, fitText, { flush: 'post' });
</script>

<template>
  <textarea ref="area" v-model="text" class="input" maxlength="100000" v-bind="control" />
</template>
