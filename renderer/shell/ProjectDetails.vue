<script setup lang="ts">
import { useDocument } from '../stores/document';
import { useShell } from '../stores/shell';
import FormField from '../ui/FormField.vue';
import TextArea from '../ui/TextArea.vue';
import TextInput from '../ui/TextInput.vue';
import UiButton from '../ui/UiButton.vue';
import UiDialog from '../ui/UiDialog.vue';

const document = useDocument();
const shell = useShell();
const set = (change: { title?: string; notes?: string }): void =>
  document.adjust((before) => ({ ...before, ...change }));
const close = (): void => (shell.dialog = undefined);
</script>

<template>
  <UiDialog open title="Project title and notes" width="520px" top @update:open="close">
    <div class="stack">
      <FormField label="Title" stacked>
        <TextInput
          :model-value="document.current.title"
          maxlength="200"
          @update:model-value="set({ title: $event ?? '' })"
          @keydown.enter.prevent="close"
        />
      </FormField>
      <FormField label="Notes" hint="They stand under the project's list, and at the head of its report." stacked>
        <TextArea :model-value="document.current.notes" rows="5" @update:model-value="set({ notes: $event })" />
      </FormField>
    </div>
    <template #actions><UiButton variant="primary" @click="close">Done</UiButton></template>
  </UiDialog>
</template>
