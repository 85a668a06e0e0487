<script setup lang="ts">
import { useItems } from '../stores/items';
import { useShell } from '../stores/shell';
import ChoiceDialog from '../ui/ChoiceDialog.vue';
import { KINDS, type KindName } from './kinds';

const items = useItems();
const shell = useShell();
const choices = Object.entries(KINDS).map(([name, { label, summary, icon }]) => ({
  label,
  detail: summary,
  icon,
  run: () => items.addStudy(name as KindName),
}));
</script>

<template>
  <ChoiceDialog title="New study" :choices="choices" @close="shell.dialog = undefined" />
</template>
