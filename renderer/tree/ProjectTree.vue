<script setup lang="ts">
import { Plus } from '@lucide/vue';
import { nextTick, useTemplateRef, watch } from 'vue';
import { LISTS, NOUNS } from '../project/items';
import MarkupText from '../results/MarkupText.vue';
import CommandButton from '../shell/CommandButton.vue';
import { useDocument } from '../stores/document';
import { useItems } from '../stores/items';
import { useView } from '../stores/view';
import TreeItem from './TreeItem.vue';

const document = useDocument();
const items = useItems();
const view = useView();
const tree = useTemplateRef<HTMLElement>('tree');
const selectedButton = () => tree.value?.querySelector<HTMLElement>('[aria-current=true]');

/** The three lists are one to the arrow keys. */
function press(event: KeyboardEvent): void {
  const { selection } = view;
  if (!selection || event.target !== selectedButton()) return;
  const all = LISTS.flatMap((list) => document.current[list].map(({ id }) => ({ list, id })));
  const here = all.findIndex(({ id }) => id === selection.id);
  const there = { ArrowUp: here - 1, ArrowDown: here + 1, Home: 0, End: all.length - 1 }[event.key];
  if (event.key === 'Delete' || (event.key === 'Backspace' && event.metaKey)) items.remove(selection);
  else if (there === undefined) return;
  else if (event.altKey) items.move(selection, Math.sign(there - here));
  else view.select(all[there]);
  event.preventDefault();
}

/** If the focus is on the selected item, it stays on the selected item, whatever moves, adds or removes one. */
watch(
  () =>
    [
      view.selection?.id,
      view.selection && document.current[view.selection.list].findIndex(({ id }) => id === view.selection?.id),
    ].join(),
  async () => {
    const focused = selectedButton()?.matches(':focus');
    await nextTick();
    selectedButton()?.scrollIntoView({ block: 'nearest' });
    if (focused) selectedButton()?.focus();
  },
);
</script>

<template>
  <nav ref="tree" class="tree" aria-label="Project" tabindex="-1" data-pane>
    <div class="lists" @keydown="press">
      <template v-for="list in LISTS" :key="list">
        <div class="heading row">
          <h2 :id="`${list}-heading`" class="caption grow">{{ list }}</h2>
          <CommandButton :command="`new-${NOUNS[list]}`" :icon="Plus" />
        </div>
        <ul :aria-labelledby="`${list}-heading`">
          <TreeItem v-for="item in document.current[list]" :key="item.id" :list="list" :item="item" />
        </ul>
      </template>
    </div>
    <section v-if="document.current.notes" class="about" aria-labelledby="about-heading" tabindex="0">
      <h2 id="about-heading" class="caption">About this project</h2>
      <p><MarkupText :text="document.current.notes" /></p>
    </section>
  </nav>
</template>

<style scoped>
.tree {
  display: flex;
  flex: none;
  flex-direction: column;
  background: var(--surface-sunken);
}

.lists {
  flex: 1;
  overflow-y: auto;
}

.heading {
  padding: 5px 6px 0 12px;
}

ul {
  margin: 0 0 4px;
  padding: 0 4px;
  list-style: none;
}

.about {
  max-height: 45%;
  padding: 10px 12px 12px;
  overflow-y: auto;
  border-top: 1px solid var(--border);
}

.about p {
  padding-top: 4px;
  font-size: 12px;
  overflow-wrap: anywhere;
  white-space: pre-line;
}
</style>
