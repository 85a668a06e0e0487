<script setup lang="ts">
import type { Component } from 'vue';

defineProps<{ variant?: 'primary' | 'quiet'; icon?: Component }>();
</script>

<template>
  <button type="button" class="button" :class="variant">
    <component :is="icon" v-if="icon" :size="14" aria-hidden="true" />
    <slot />
  </button>
</template>
