<script setup lang="ts">
import { X } from '@lucide/vue';
import { DialogClose, DialogContent, DialogOverlay, DialogPortal, DialogRoot, DialogTitle } from 'reka-ui';
import { keepMovedFocus } from './focus';
import IconButton from './IconButton.vue';

const { width = '440px' } = defineProps<{ title: string; width?: string; top?: boolean }>();
const open = defineModel<boolean>('open', { required: true });
</script>

<template>
  <DialogRoot v-model:open="open">
    <DialogPortal>
      <DialogOverlay class="dialog-overlay" />
      <DialogContent
        class="dialog"
        :class="{ top }"
        :style="{ width }"
        :aria-describedby="undefined"
        @close-auto-focus="keepMovedFocus"
      >
        <DialogTitle class="dialog-title">{{ title }}</DialogTitle>
        <div class="dialog-body"><slot /></div>
        <div v-if="$slots.actions" class="dialog-actions row"><slot name="actions" /></div>
        <!-- Last in the order of focus, so that a dialog opens on its first control. -->
        <DialogClose as-child><IconButton class="dialog-close" :icon="X" label="Close" /></DialogClose>
      </DialogContent>
    </DialogPortal>
  </DialogRoot>
</template>
