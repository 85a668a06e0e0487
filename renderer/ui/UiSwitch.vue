<script setup lang="ts">
import { SwitchRoot, SwitchThumb } from 'reka-ui';
import { useControl } from './field';

const props = defineProps<{ label?: string }>();
const on = defineModel<boolean>({ required: true });
const control = useControl(() => props.label);
</script>

<template>
  <SwitchRoot v-model="on" class="switch" v-bind="control"><SwitchThumb class="switch-thumb" /></SwitchRoot>
</template>

<style>
.switch {
  flex: none;
  width: 28px;
  height: 16px;
  padding: 2px;
  border: 0;
  border-radius: 8px;
  outline-offset: 1px;
  background: var(--border-strong);
  cursor: pointer;
}

.switch[data-state='checked'] {
  background: var(--accent);
}

.switch-thumb {
  display: block;
  width: 12px;
  height: 12px;
  border-radius: 50%;
  background: #fff;
  transition: transform 0.1s;
}

.switch-thumb[data-state='checked'] {
  transform: translateX(12px);
}
</style>
