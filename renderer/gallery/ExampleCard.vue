<script setup lang="ts">
import { useId } from 'vue';
import { plainText } from '../../solver/report/markup';
import MarkupText from '../results/MarkupText.vue';
import { openExample, type Example } from './examples';

defineProps<{ example: Example }>();
const id = useId();
</script>

<template>
  <li class="card" :title="plainText(example.summary)">
    <div class="picture"><img v-if="example.thumbnail" :src="example.thumbnail" alt="" /></div>
    <button type="button" :aria-describedby="id" @click="openExample(example)">{{ example.title }}</button>
    <p :id="id" class="summary muted"><MarkupText :text="example.summary" /></p>
  </li>
</template>

<style scoped>
.card {
  position: relative;
  display: flex;
  flex-direction: column;
  gap: 3px;
  padding: 8px 12px 12px;
  border: 1px solid var(--border);
  border-radius: 8px;
  background: var(--surface);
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

button {
  padding: 0;
  border: 0;
  outline: none;
  background: none;
  font-weight: 600;
  line-height: 1.3;
  text-align: left;
  cursor: pointer;
}

/* The whole card is the button's target. */
button::after {
  position: absolute;
  inset: -1px;
  border-radius: 8px;
  content: '';
}

button:focus-visible::after {
  outline: 2px solid var(--accent);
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
