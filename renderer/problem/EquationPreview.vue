<script setup lang="ts">
import { computed } from 'vue';
import { problemToTex } from '../../solver/problem/tex';
import TexMath from '../ui/TexMath.vue';

const props = defineProps<{ text: string; equationsOnly?: boolean; most: number }>();
const lines = computed(() => {
  const all = problemToTex(props.text).filter(({ kind }) => !props.equationsOnly || kind === 'equation');
  // The params have their sliders just above, and may be many.
  return all.sort((a, b) => Number(a.kind === 'param') - Number(b.kind === 'param'));
});
</script>

<template>
  <div v-if="lines.length > 0" class="equations" role="group" aria-label="Typeset equations" tabindex="0">
    <template v-for="(line, index) in lines.slice(0, most)" :key="index">
      <TexMath class="left" :tex="`${equationsOnly ? '' : '\\displaystyle'} ${line.left}`" />
      <TexMath :tex="`${equationsOnly ? '' : '\\displaystyle'} {} ${line.right}`" />
    </template>
    <p v-if="lines.length > most" class="muted">and {{ lines.length - most }} more</p>
  </div>
</template>

<style scoped>
.equations {
  position: relative;
  display: grid;
  grid-template-columns: max-content max-content;
  align-items: baseline;
  justify-content: safe center;
  row-gap: 4px;
  padding: 4px 0;
  overflow: auto hidden;
  white-space: nowrap;
}

.left {
  text-align: right;
}

p {
  grid-column: 2;
  padding-left: 4px;
  font-size: 12px;
}
</style>
