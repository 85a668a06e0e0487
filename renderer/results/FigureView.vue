<script setup lang="ts">
import { ZoomIn, ZoomOut } from '@lucide/vue';
import { computed, onBeforeUnmount, shallowRef, useId, useTemplateRef, watch } from 'vue';
import type { Figure, FigureEdit } from '../../solver/report/figure';
import { plainText } from '../../solver/report/markup';
import { editEntry, type Zoom } from '../../solver/report/plot/edit';
import { contains, type Box, type Frame } from '../../solver/report/plot/frame';
import { zoomAbout } from '../../solver/report/plot/navigate';
import { cursorNear, readingAt, type Cursor } from '../../solver/report/plot/readout';
import IconButton from '../ui/IconButton.vue';
import UiButton from '../ui/UiButton.vue';
import { useChart } from './chart';
import FigureReadout from './FigureReadout.vue';
import { useGestures } from './gestures';
import { cursorForKey, focalPixel, KEY_HELP, ZOOM_STEP, zoomForKey } from './keys';
import MarkupText from './MarkupText.vue';

/** How near the pointer must be to a point to read it. */
const REACH = 28;
const SETTLE_MS = 200;

const props = defineProps<{
  figure: Figure;
  zoom?: Zoom;
  /** Without the header. */
  bare?: boolean;
  /** Without zoom and pan. */
  fixed?: boolean;
  /** The plot starts no further left than this, to line up with others. */
  leftEdge?: number;
}>();
const edit = defineModel<FigureEdit>('edit');
const emit = defineEmits<{
  /** Once the user has stopped moving the figure. */
  'update:zoom': [zoom: Zoom | undefined];
  'start-orbit': [start: Record<string, number>];
  pick: [point: { x: number; y: number }];
}>();
defineSlots<{ default?(props: { frame: Frame }): unknown; tools?(): unknown }>();

const helpId = useId();
const title = computed(() => edit.value?.title || props.figure.title);
const cursor = shallowRef<Cursor>();
const liveZoom = shallowRef(props.zoom);
const settling = shallowRef<number>();

function setZoom(zoom: Zoom | undefined): void {
  liveZoom.value = zoom;
  clearTimeout(settling.value);
  settling.value = zoom && window.setTimeout(settle, SETTLE_MS);
  if (!zoom) settle();
}

function settle(): void {
  clearTimeout(settling.value);
  settling.value = undefined;
  emit('update:zoom', liveZoom.value);
}

watch(
  () => JSON.stringify(props.zoom),
  () => settling.value === undefined && (liveZoom.value = props.zoom),
);
onBeforeUnmount(() => clearTimeout(settling.value));

function pick([left, top]: readonly [number, number]): void {
  if (!scene.value) return;
  const [x, y] = [scene.value.frame.x.toValue(left), scene.value.frame.y.toValue(top)];
  const plane = props.figure.phasePlane;
  emit('pick', { x, y });
  if (plane) emit('start-orbit', { [plane.x]: x, [plane.y]: y });
}

const { held, selection, wheelPassed, listeners } = useGestures({
  frame: () => scene.value?.frame,
  movable: () => !props.fixed,
  equalAspect: () => Boolean(props.figure.equalAspect),
  zoom: setZoom,
  pick,
  hover(at) {
    const shown = scene.value;
    const inside = at && shown && contains(shown.frame.box, ...at);
    cursor.value = inside ? cursorNear(shown.figure.layers, shown.frame, ...at, REACH) : undefined;
  },
});
const scene = useChart(useTemplateRef<HTMLElement>('canvas'), () => ({
  figure: props.figure,
  edit: edit.value,
  zoom: liveZoom.value,
  moving: settling.value !== undefined,
  within: held.value ?? { left: props.leftEdge ?? 0, top: 0 },
}));
const reading = computed(() => cursor.value && scene.value && readingAt(scene.value.figure.layers, cursor.value));

function magnify(factor: number): void {
  if (scene.value) setZoom(zoomAbout(scene.value.frame, ...focalPixel(scene.value, undefined), factor));
}

function onKey(event: KeyboardEvent): void {
  if (!scene.value || event.ctrlKey || event.metaKey || event.altKey) return;
  const zoom = props.fixed ? undefined : zoomForKey(event, scene.value, cursor.value);
  const moved = zoom ? undefined : cursorForKey(event, scene.value, cursor.value);
  if (zoom) setZoom(zoom);
  else if (moved) cursor.value = moved;
  else if (event.key === '0') setZoom(undefined);
  else if (event.key === 'Enter') pick(focalPixel(scene.value, cursor.value));
  else if (event.key === 'Escape' && cursor.value) cursor.value = undefined;
  else return;
  event.preventDefault();
  event.stopPropagation();
}

const place = ({ left, top, width, height }: Box): Record<string, string> => ({
  left: `${left}px`,
  top: `${top}px`,
  width: `${width}px`,
  height: `${height}px`,
});
</script>

<template>
  <div class="figure-view" :data-figure="figure.id">
    <div v-if="!bare" class="head row">
      <h3 class="grow ellipsis" :title="plainText(title)"><MarkupText :text="title" /></h3>
      <template v-if="!fixed">
        <UiButton v-if="liveZoom" class="reset" variant="quiet" title="Show all (0)" @click="setZoom(undefined)">
          Reset zoom
        </UiButton>
        <IconButton :icon="ZoomIn" label="Zoom in" keys="+" @click="magnify(ZOOM_STEP)" />
        <IconButton :icon="ZoomOut" label="Zoom out" keys="−" @click="magnify(1 / ZOOM_STEP)" />
      </template>
      <slot name="tools" />
    </div>
    <div class="stage">
      <div
        class="plot"
        role="application"
        aria-roledescription="figure"
        tabindex="0"
        :aria-label="plainText(title)"
        :aria-describedby="helpId"
        v-on="listeners"
        @keydown="onKey"
        @blur="cursor = undefined"
        @dblclick="figure.phasePlane || setZoom(undefined)"
      >
        <div ref="canvas" class="canvas" aria-hidden="true" />
        <div
          v-if="scene"
          class="area"
          :class="{ aim: figure.phasePlane, movable: !fixed, moving: held }"
          :style="place(scene.frame.box)"
        />
      </div>
      <div v-if="scene" class="overlay">
        <button
          v-for="entry in scene.legend"
          :key="entry.name"
          type="button"
          class="entry"
          role="switch"
          :style="place(entry.box)"
          :aria-checked="!entry.hidden"
          :aria-label="`Show ${plainText(entry.label)}`"
          :title="`${entry.hidden ? 'Show' : 'Hide'} ${plainText(entry.label)}`"
          @click="edit = editEntry(edit ?? {}, entry.name, { hidden: !entry.hidden })"
        />
        <div v-if="selection" class="selection" :style="place(selection)" />
        <slot :frame="scene.frame" />
        <p v-if="wheelPassed" class="wheel-hint">To zoom, click the figure or hold Ctrl</p>
        <div role="status"><FigureReadout v-if="reading" :scene="scene" :reading="reading" :source="figure" /></div>
      </div>
    </div>
    <span :id="helpId" hidden>{{ KEY_HELP }} {{ figure.phasePlane && 'Enter starts an orbit.' }}</span>
  </div>
</template>

<style scoped src="./figure-view.css"></style>
