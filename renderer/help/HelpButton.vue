<script setup lang="ts">
import { CircleHelp } from '@lucide/vue';
import { useShell } from '../stores/shell';
import { useView } from '../stores/view';
import IconButton from '../ui/IconButton.vue';

defineProps<{ label: string }>();
const shell = useShell();
const view = useView();
</script>

<template>
  <IconButton :icon="CircleHelp" :label="label" @click="shell.helpPage = view.helpPage" />
</template>
