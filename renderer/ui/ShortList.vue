<script setup lang="ts" generic="Item">
import { ref } from 'vue';
import UiButton from './UiButton.vue';

const PAGE = 100;

const props = defineProps<{ items: readonly Item[]; most: number }>();
const shown = ref(props.most);
</script>

<template>
  <template v-for="(item, index) in items.slice(0, shown)" :key="index"><slot :item="item" :index="index" /></template>
  <UiButton v-if="items.length > shown" variant="quiet" @click="shown += PAGE"
    >Show {{ Math.min(items.length - shown, PAGE) }} more</UiButton
  >
</template>
