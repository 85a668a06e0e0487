<script setup lang="ts">
const KEY_STEP = 16;

const props = defineProps<{ label: string; width: number; min: number; max: number }>();
/** Without a width, the pane goes back to its usual one. */
const emit = defineEmits<{ resize: [width?: number] }>();
let origin: number | undefined;

const resize = (width: number): void => emit('resize', Math.round(Math.min(Math.max(width, props.min), props.max)));

function grab(event: PointerEvent): void {
  (event.target as HTMLElement).setPointerCapture(event.pointerId);
  origin = event.clientX - props.width;
}
</script>

<template>
  <div
    class="divider"
    role="separator"
    aria-orientation="vertical"
    tabindex="0"
    :aria-label="label"
    :aria-valuenow="width"
    :aria-valuemin="min"
    :aria-valuemax="max"
    @pointerdown.prevent="grab"
    @pointermove="origin !== undefined && resize($event.clientX - origin)"
    @lostpointercapture="origin = undefined"
    @dblclick="emit('resize')"
    @keydown.enter="emit('resize')"
    @keydown.left.prevent="resize(width - KEY_STEP)"
    @keydown.right.prevent="resize(width + KEY_STEP)"
  />
</template>

<style scoped>
.divider {
  position: relative;
  z-index: 2;
  flex: none;
  width: 1px;
  outline: none;
  background: var(--border);
  cursor: col-resize;
  touch-action: none;
}

.divider::after {
  position: absolute;
  inset: 0 -4px 0 -1px;
  content: '';
}

.divider:hover,
.divider:focus-visible {
  background: var(--accent);
  box-shadow: 0 0 0 1px var(--accent);
}
</style>
