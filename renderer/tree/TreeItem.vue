<script setup lang="ts">
import { ChartNoAxesColumn, Ellipsis, SquareFunction } from '@lucide/vue';
import { computed, nextTick, useTemplateRef, watch } from 'vue';
import type { Item, List } from '../project/items';
import { useCommands } from '../shell/commands';
import { useItems } from '../stores/items';
import { useShell } from '../stores/shell';
import { useView } from '../stores/view';
import { kindOf } from '../study/kinds';
import IconButton from '../ui/IconButton.vue';
import type { MenuItem } from '../ui/types';
import UiMenu from '../ui/UiMenu.vue';
import StandingMark from './StandingMark.vue';

const props = defineProps<{ list: List; item: Item }>();
const commands = useCommands();
const items = useItems();
const shell = useShell();
const view = useView();
const row = useTemplateRef<HTMLElement>('row');

const self = computed(() => ({ list: props.list, id: props.item.id }));
const selected = computed(() => view.selection?.id === props.item.id);
const renaming = computed(() => shell.renamingId === props.item.id);
const icon = computed(() =>
  'fields' in props.item ? kindOf(props.item).icon : 'text' in props.item ? SquareFunction : ChartNoAxesColumn,
);
const menu = computed((): MenuItem[] => [
  commands.action('rename'),
  commands.action('duplicate'),
  { label: 'Move up', keys: 'Alt+↑', run: () => items.move(self.value, -1) },
  { label: 'Move down', keys: 'Alt+↓', run: () => items.move(self.value, 1) },
  'separator',
  { ...commands.action('delete'), keys: 'Delete' },
]);

watch(renaming, () => row.value?.querySelector('input')?.select(), { flush: 'post' });

async function endRenaming({ target, type }: Event, keep: boolean): Promise<void> {
  if (!renaming.value) return;
  shell.renamingId = undefined;
  if (keep) items.rename(self.value, (target as HTMLInputElement).value.trim());
  await nextTick();
  if (type !== 'blur') row.value?.querySelector('button')?.focus();
}

async function openMenu(): Promise<void> {
  view.select(self.value);
  await nextTick();
  row.value?.querySelector<HTMLElement>('[aria-haspopup]')?.click();
}
</script>

<template>
  <li ref="row" :class="{ selected, shown: view.study?.id === item.id }" @contextmenu.prevent="openMenu">
    <input
      v-if="renaming"
      class="input"
      aria-label="Name"
      maxlength="200"
      :value="item.name"
      data-own-undo
      @keydown.enter.prevent="endRenaming($event, true)"
      @keydown.esc="endRenaming($event, false)"
      @blur="endRenaming($event, true)"
    />
    <template v-else>
      <button
        type="button"
        class="name grow"
        :aria-current="selected"
        :tabindex="selected ? 0 : -1"
        :data-pane-focus="selected || undefined"
        :title="item.name"
        @click="view.select(self)"
        @dblclick="shell.renamingId = item.id"
      >
        <component :is="icon" :size="14" aria-hidden="true" />
        <span class="text grow">{{ item.name }}</span>
      </button>
      <StandingMark v-if="'fields' in item && !selected" :study="item" />
      <UiMenu v-if="selected" :items="menu"><IconButton :icon="Ellipsis" label="More actions" /></UiMenu>
    </template>
  </li>
</template>

<style scoped>
li {
  position: relative;
  display: flex;
  align-items: flex-start;
  border-radius: var(--radius);
}

li:hover,
.shown {
  background: var(--hover);
}

li.selected {
  background: var(--accent-soft);
}

.name {
  display: flex;
  gap: 7px;
  padding: 4px 0 4px 8px;
  border: 0;
  border-radius: var(--radius);
  background: none;
  line-height: 18px;
  text-align: left;
}

/* The room of the menu's button, so that selecting wraps no name anew. */
li:not(.selected):has(.name) {
  padding-right: 20px;
}

li .button.icon {
  width: 20px;
}

.name svg {
  flex: none;
  margin-top: 2px;
  color: var(--text-muted);
}

.selected .name svg {
  color: var(--accent);
}

.text {
  display: -webkit-box;
  overflow: hidden;
  overflow-wrap: anywhere;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
}
</style>
