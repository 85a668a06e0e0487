<script setup lang="ts">
import { Plus } from '@lucide/vue';
import { computed } from 'vue';
import { NOUNS } from '../project/items';
import { useCommands } from '../shell/commands';
import { useView } from '../stores/view';
import UiButton from '../ui/UiButton.vue';
import RunBar from './RunBar.vue';
import StudyResult from './StudyResult.vue';

const commands = useCommands();
const view = useView();
const noun = computed(() => view.selection && NOUNS[view.selection.list]);
</script>

<template>
  <section class="run-pane" aria-label="Result" tabindex="-1" data-pane>
    <template v-if="view.study">
      <RunBar :study="view.study" />
      <StudyResult :key="view.study.id" :study="view.study" />
    </template>
    <div v-else class="empty-state">
      <p>{{ noun ? `No study uses this ${noun} yet.` : 'This project is empty.' }}</p>
      <div class="row">
        <UiButton v-if="!noun" :icon="Plus" @click="commands.run('new-problem')">Add a problem</UiButton>
        <UiButton :icon="Plus" @click="commands.run('new-study')">Add a study</UiButton>
      </div>
    </div>
  </section>
</template>

<style scoped>
.run-pane {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-width: 0;
}
</style>
