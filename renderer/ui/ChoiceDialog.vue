<script setup lang="ts">
import { Listbox } from 'reka-ui/namespaced';
import { computed, ref, useId } from 'vue';
import MenuEntry from './MenuEntry.vue';
import { matchesQuery } from './search';
import type { MenuAction } from './types';
import UiDialog from './UiDialog.vue';

const props = defineProps<{ title: string; choices: readonly MenuAction[] }>();
const emit = defineEmits<{ close: [] }>();
const query = ref('');
const listId = useId();

const found = computed(() => {
  const byLabel = props.choices.filter(({ label }) => matchesQuery(query.value, label));
  const byDetail = props.choices.filter(({ label, detail }) => matchesQuery(query.value, `${label} ${detail ?? ''}`));
  return [...new Set([...byLabel, ...byDetail])];
});

function choose(choice: MenuAction | undefined): void {
  if (!choice) return;
  emit('close');
  // After the dialog has let go of the focus, which the choice may want.
  setTimeout(choice.run);
}
</script>

<template>
  <UiDialog open :title="title" width="560px" top @update:open="emit('close')">
    <Listbox.Root class="stack" highlight-on-hover>
      <Listbox.Filter
        v-model="query"
        class="input"
        placeholder="Type to filter"
        aria-label="Filter"
        :aria-controls="listId"
        auto-focus
        data-own-undo
      />
      <Listbox.Content v-show="found.length > 0" :id="listId" class="choices" :aria-label="title" tabindex="0">
        <Listbox.Item
          v-for="(choice, index) in found"
          :key="`${index} ${choice.label}`"
          class="menu-item"
          :value="index"
          @select.prevent="choose(choice)"
        >
          <MenuEntry :action="choice" />
        </Listbox.Item>
      </Listbox.Content>
      <p v-if="found.length === 0" class="muted">Nothing matches.</p>
    </Listbox.Root>
  </UiDialog>
</template>

<style scoped>
.choices {
  max-height: min(460px, 60vh);
  overflow-y: auto;
}
</style>
