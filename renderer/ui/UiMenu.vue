<script setup lang="ts">
import { DropdownMenu as Menu } from 'reka-ui/namespaced';
import { keepMovedFocus } from './focus';
import MenuEntry from './MenuEntry.vue';
import type { MenuItem } from './types';

const { align = 'start' } = defineProps<{ items: readonly MenuItem[]; align?: 'start' | 'end' }>();
</script>

<template>
  <Menu.Root :modal="false">
    <Menu.Trigger as-child><slot /></Menu.Trigger>
    <Menu.Portal>
      <Menu.Content
        class="menu"
        :align="align"
        :side-offset="4"
        :collision-padding="8"
        @close-auto-focus="keepMovedFocus"
      >
        <template v-for="(item, index) in items" :key="index">
          <Menu.Separator v-if="item === 'separator'" class="menu-separator" />
          <Menu.Item v-else class="menu-item" :disabled="item.disabled" @select="item.run()">
            <MenuEntry :action="item" />
          </Menu.Item>
        </template>
      </Menu.Content>
    </Menu.Portal>
  </Menu.Root>
</template>
