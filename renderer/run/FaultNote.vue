<script setup lang="ts">
import { computed } from 'vue';
import type { Fault } from '../../main/workbench/contract';
import type { ProjectStudy } from '../../solver/project';
import { useShell } from '../stores/shell';
import { useView } from '../stores/view';
import UiButton from '../ui/UiButton.vue';

const props = defineProps<{ study: ProjectStudy; fault: Fault; stale: boolean }>();
const shell = useShell();
const view = useView();
const problemId = computed(() => (props.fault.place?.line === undefined ? undefined : props.study.problemId));

function show(): void {
  view.select(problemId.value ? { list: 'problems', id: problemId.value } : { list: 'studies', id: props.study.id });
  if (problemId.value) shell.cursor = { ...props.fault.place };
}
</script>

<template>
  <div class="note bad row" role="alert">
    <p class="grow">
      {{ fault.message }}
      <small v-if="stale">The result below is stale: it is from before this change.</small>
    </p>
    <UiButton v-if="problemId" @click="show">Go to the line</UiButton>
    <UiButton v-else-if="view.selection?.id !== study.id" @click="show">Go to the study</UiButton>
  </div>
</template>

<style scoped>
small {
  display: block;
  font-size: 12px;
}

.button {
  color: var(--text);
}
</style>
