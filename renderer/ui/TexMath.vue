<script setup lang="ts">
import katex from 'katex';
import 'katex/dist/katex.min.css';
import { useTemplateRef, watchEffect } from 'vue';

const props = defineProps<{ tex: string; display?: boolean }>();
const host = useTemplateRef('host');

watchEffect(() => {
  if (!host.value) return;
  try {
    katex.render(props.tex, host.value, { displayMode: props.display, strict: false, trust: false, maxSize: 20 });
  } catch {
    host.value.textContent = props.tex;
  }
});
</script>

<template>
  <span ref="host" />
</template>
