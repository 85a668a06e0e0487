<script setup lang="ts">
import { X } from '@lucide/vue';
import { useMessages } from '../stores/messages';
import IconButton from '../ui/IconButton.vue';
import UiButton from '../ui/UiButton.vue';
import UiDialog from '../ui/UiDialog.vue';

const messages = useMessages();
</script>

<template>
  <section class="notices stack" aria-label="Messages" aria-live="polite">
    <div
      v-for="notice in messages.notices"
      :key="notice.message"
      class="notice"
      :class="notice.kind"
      :role="notice.kind === 'error' ? 'alert' : undefined"
    >
      <p class="grow">{{ notice.message }}</p>
      <IconButton v-if="notice.kind !== 'info'" :icon="X" label="Dismiss" @click="messages.dismiss(notice)" />
    </div>
  </section>
  <UiDialog v-if="messages.question" open :title="messages.question.title" @update:open="messages.question?.settle()">
    <p>{{ messages.question.message }}</p>
    <template #actions>
      <UiButton
        v-for="(answer, index) in messages.question.answers"
        :key="answer"
        :variant="index === 0 ? 'primary' : undefined"
        @click="messages.question?.settle(answer)"
      >
        {{ answer }}
      </UiButton>
      <UiButton v-if="messages.question.cancel" @click="messages.question?.settle()">Cancel</UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
.notices {
  position: fixed;
  z-index: 40;
  right: 16px;
  bottom: 16px;
  align-items: flex-end;
  max-width: min(520px, 90vw);
  pointer-events: none;
}

.notice {
  display: flex;
  padding: 4px 6px;
  border: 1px solid var(--border-strong);
  border-radius: 7px;
  background: var(--surface-raised);
  box-shadow: var(--shadow);
}

p {
  padding: 4px 6px;
  overflow-wrap: anywhere;
  white-space: pre-line;
}

.warning {
  border-color: var(--warn);
  background: var(--warn-soft);
  pointer-events: auto;
}

.error {
  border-color: var(--bad);
  background: var(--bad-soft);
  pointer-events: auto;
}
</style>
