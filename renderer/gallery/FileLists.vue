<script setup lang="ts">
import { Trash2 } from '@lucide/vue';
import { computed } from 'vue';
import { useFiles } from '../stores/files';
import { useWorkbench } from '../stores/workbench';
import IconButton from '../ui/IconButton.vue';

const files = useFiles();
const workbench = useWorkbench();
const lists = computed(() =>
  [
    { title: 'Unsaved work', verb: 'Recover', entries: workbench.recoverable, unsaved: true },
    { title: 'Recent', verb: 'Open', entries: workbench.recent, unsaved: false },
  ].filter(({ entries }) => entries.length > 0),
);
</script>

<template>
  <section v-for="{ title, verb, entries, unsaved } in lists" :key="title" :class="{ unsaved }" :aria-label="title">
    <h2 class="caption">{{ title }}</h2>
    <p v-if="unsaved" class="hint">Slowfold ended before this was saved.</p>
    <div v-for="{ id, name, detail } in entries" :key="id" class="row">
      <button
        type="button"
        class="entry grow"
        :aria-label="`${verb} ${name}`"
        :title="detail"
        @click="files.openEntry(id)"
      >
        <span class="ellipsis">{{ unsaved ? `${verb} ${name}` : name }}</span>
        <small class="ellipsis muted">{{ detail }}</small>
      </button>
      <IconButton v-if="unsaved" :icon="Trash2" :label="`Discard ${name}`" @click="files.discardRecoverable(id)" />
    </div>
  </section>
</template>

<style scoped>
section {
  margin: 12px -8px 0;
}

.unsaved {
  padding-bottom: 4px;
  border: 1px solid var(--warn);
  border-radius: 7px;
  background: var(--warn-soft);
}

h2,
p {
  padding: 0 8px 2px;
}

h2 {
  padding-top: 6px;
}

.entry {
  padding: 3px 8px;
  border: 0;
  border-radius: var(--radius);
  background: none;
  color: var(--accent);
  text-align: left;
  cursor: pointer;
}

.entry:hover {
  background: var(--hover);
}

.entry > * {
  display: block;
}

small {
  font-size: 11.5px;
}
</style>
