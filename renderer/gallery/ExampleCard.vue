<script setup lang="ts">
import { useId } from 'vue';
import { plainText } from '../../solver/report/markup';
import MarkupText from '../results/MarkupText.vue';
import { openExample, type Example } from './examples';

defineProps<{ example: Example }>();
const id = useId();
</script>

<template>
  <button
    type="button"
    class="card"
    :aria-label="example.title"
    :aria-describedby="id"
    :title="plainText(example.summary)"
    @click="openExample(example)"
  >
    <span class="picture"><img v-if="example.thumbnail" :src="example.thumbnail" alt="" /></span>
    <strong>{{ example.title }}</strong>
    <span :id="id" class="summary muted"><MarkupText :text="example.summary" /></span>
  </button>
</template>

<style scoped>
.card {
  display: flex;
  flex-direction: column;
  gap: 3px;
  width: 100%;
  height: 100%;
  padding: 8px 12px 12px;
  border: 1px solid var(--border);
  border-radius: 8px;
  background: var(--surface);
  text-align: left;
  cursor: pointer;
}

.card:hover {
  border-color: var(--accent);
}

.picture {
  width: calc(100% + 8px);
  margin: 0 -4px 4px;
  aspect-ratio: 8 / 5;
}

img {
  display: block;
  width: 100%;
  height: 100%;
}

/* White paper becomes the card's own surface, and the colours keep their hues. */
[data-theme='dark'] img {
  filter: invert(1) hue-rotate(180deg);
  mix-blend-mode: screen;
}

strong {
  font-weight: 600;
  line-height: 1.3;
}

.summary {
  display: -webkit-box;
  overflow: hidden;
  font-size: 12px;
  line-height: 1.35;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 4;
}
</style>
