<script setup lang="ts">
import { ArrowLeft, X } from '@lucide/vue';
import { computed, onBeforeUnmount, onMounted, ref, useTemplateRef, watch } from 'vue';
import { useShell } from '../stores/shell';
import IconButton from '../ui/IconButton.vue';
import UiSelect from '../ui/UiSelect.vue';
import './page.css';
import { PAGES, renderPage } from './pages';

const shell = useShell();
const page = useTemplateRef<HTMLElement>('page');
const opener = document.activeElement;
const trail = ref<string[]>([]);
const options = PAGES.map(({ path, title }) => ({ value: path, label: title }));
const path = computed(() => shell.helpPage?.split('#')[0] ?? '');
const html = computed(() => renderPage(path.value));

function visit(target: string): void {
  if (shell.helpPage !== undefined) trail.value.push(shell.helpPage);
  shell.helpPage = target;
}

function follow(event: MouseEvent): void {
  const href = (event.target as Element).closest('a')?.getAttribute('href');
  if (!href) return;
  event.preventDefault();
  visit(decodeURI(href.startsWith('#') ? path.value + href : href));
}

function scroll(): void {
  const anchor = shell.helpPage?.split('#')[1];
  const headings = [...(page.value?.querySelectorAll<HTMLElement>('[data-anchor]') ?? [])];
  const heading = anchor ? headings.find(({ dataset }) => dataset.anchor?.includes(anchor)) : undefined;
  const exact = headings.find(({ dataset }) => dataset.anchor === anchor);
  page.value?.scrollTo(0, ((exact ?? heading)?.offsetTop ?? 0) - 8);
}

watch(() => shell.helpPage, scroll, { flush: 'post' });
onMounted(() => {
  scroll();
  page.value?.focus();
});
onBeforeUnmount(() => opener instanceof HTMLElement && opener.focus());
</script>

<template>
  <aside class="help" aria-label="Help" data-pane @keydown.esc="shell.helpPage = undefined">
    <div class="bar row">
      <IconButton :icon="ArrowLeft" label="Back" :disabled="trail.length === 0" @click="shell.helpPage = trail.pop()" />
      <UiSelect label="Page of the help" :options="options" :model-value="path" @update:model-value="visit" />
      <IconButton :icon="X" label="Close the help" keys="Esc" @click="shell.helpPage = undefined" />
    </div>
    <article ref="page" class="help-page pane-body" tabindex="0" data-pane-focus @click="follow" v-html="html" />
  </aside>
</template>

<style scoped>
.help {
  display: flex;
  flex: none;
  flex-direction: column;
  width: clamp(380px, 32vw, 640px);
  border-left: 1px solid var(--border);
  background: var(--surface);
}

.bar {
  flex: none;
  height: 36px;
  padding: 0 6px;
  border-bottom: 1px solid var(--border);
}
</style>
