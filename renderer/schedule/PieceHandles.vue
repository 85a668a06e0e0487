<script setup lang="ts">
import { X } from '@lucide/vue';
import { computed, nextTick, useId, useTemplateRef } from 'vue';
import { formatNumber } from '../../solver/report/format';
import { bottomOf, clamp, rightOf, type Frame } from '../../solver/report/plot/frame';
import type { PieceSpec } from '../../solver/steps/spec';
import { countOf, moveJoint, remove, rescale, resize, shortest, split, type Piece } from './pieces';

const KEY_FACTOR = { ArrowUp: 1.1, ArrowDown: 1 / 1.1, PageUp: 2, PageDown: 0.5 } as Partial<Record<string, number>>;
const KEY_PIXELS = { ArrowLeft: -6, ArrowRight: 6, PageDown: -40, PageUp: 40 } as Partial<Record<string, number>>;
/** A pointer that moves less than this has clicked. */
const CLICK_SLOP = 3;

const props = defineProps<{ frame: Frame; pieces: readonly Piece[]; refine: number }>();
const emit = defineEmits<{ change: [pieces: PieceSpec[]]; dragging: [active: boolean] }>();

const root = useTemplateRef<HTMLElement>('root');
const helpId = useId();

/** Pieces that reach past the interval are cut at the plot's edge. */
const handles = computed(() => {
  const { box, x, y } = props.frame;
  const across = (time: number): number => clamp(x.toPixel(time), box.left, rightOf(box));
  return props.pieces
    .filter(({ from }) => from < x.max)
    .map((piece) => ({
      piece,
      left: across(piece.from),
      width: across(piece.until) - across(piece.from),
      level: clamp(y.toPixel(piece.h / props.refine), box.top, bottomOf(box)),
      text: `${countOf(piece) * props.refine} steps of ${formatNumber(piece.h / props.refine)}`,
    }));
});

function change(pieces: PieceSpec[] | undefined): void {
  if (pieces && JSON.stringify(pieces) !== JSON.stringify(props.pieces.map(({ spec }) => spec))) emit('change', pieces);
}

function pixelOf(event: MouseEvent): [x: number, y: number] {
  const { left, top } = (root.value as HTMLElement).getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

/** The roundest time that a pixel can mean. */
function timeAt(pixel: number): number {
  const { x } = props.frame;
  return shortest(x.toValue(pixel), (x.toValue(pixel + 2) - x.toValue(pixel - 2)) / 2);
}

/** Every move starts from the pieces as they were grabbed, so that rounding does not add up. */
let drag: { from: [number, number]; moved: boolean; follow(x: number, y: number): PieceSpec[] | undefined } | undefined;

function grab(event: PointerEvent, part: 'piece' | 'joint', index: number): void {
  if (event.button !== 0) return;
  (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
  const { pieces } = props;
  const from = pixelOf(event);
  const grip = from[1] - handles.value[index].level;
  const follow = (x: number, y: number): PieceSpec[] | undefined => {
    const { box, y: sizes } = props.frame;
    if (part === 'joint') return moveJoint(pieces, index, timeAt(clamp(x, box.left + 3, rightOf(box) - 3)));
    return resize(pieces, index, props.refine * sizes.toValue(clamp(y - grip, box.top, bottomOf(box))));
  };
  drag = { from, moved: false, follow };
  emit('dragging', true);
}

function move(event: PointerEvent): void {
  if (!drag) return;
  const [x, y] = pixelOf(event);
  drag.moved ||= Math.hypot(x - drag.from[0], y - drag.from[1]) > CLICK_SLOP;
  if (drag.moved) change(drag.follow(x, y));
}

function release(): void {
  drag = undefined;
  emit('dragging', false);
}

async function removePiece(index: number): Promise<void> {
  change(remove(props.pieces, index));
  await nextTick();
  root.value?.querySelectorAll<HTMLElement>('.piece')[Math.max(index - 1, 0)]?.focus();
}

function onKey(event: KeyboardEvent, part: 'piece' | 'joint', index: number): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const [factor, pixels] = [KEY_FACTOR[event.key], KEY_PIXELS[event.key]];
  const { pieces, frame } = props;
  if (part === 'piece' && factor) change(rescale(pieces, index, factor));
  else if (pixels && pieces[index + 1]) {
    change(moveJoint(pieces, index, timeAt(frame.x.toPixel(pieces[index].until) + pixels)));
  } else if (part === 'piece' && ['Enter', 'Insert', '+'].includes(event.key)) change(split(pieces, index));
  else if (['Delete', 'Backspace'].includes(event.key)) void removePiece(part === 'piece' ? index : index + 1);
  else return;
  event.preventDefault();
  event.stopPropagation();
}

/** Adds a joint under a pointer that is anywhere over the plot. */
function splitAt(event: MouseEvent): void {
  const time = timeAt(pixelOf(event)[0]);
  const index = props.pieces.findIndex(({ from, until }) => time > from && time < until);
  if (index >= 0) change(split(props.pieces, index, time));
}

defineExpose({ splitAt });
</script>

<template>
  <div ref="root" class="handles" @pointermove="move" @lostpointercapture="release">
    <template v-for="({ piece, left, width, level, text }, index) in handles" :key="index">
      <div class="bar" :style="{ left: `${left}px`, width: `${width}px`, top: `${level}px` }">
        <div
          class="piece"
          role="slider"
          tabindex="0"
          aria-orientation="vertical"
          :aria-label="`Step of piece ${index + 1}`"
          :aria-valuenow="piece.h / refine"
          :aria-valuemin="frame.y.min"
          :aria-valuemax="frame.y.max"
          :aria-valuetext="text"
          :aria-describedby="helpId"
          @pointerdown="grab($event, 'piece', index)"
          @keydown="onKey($event, 'piece', index)"
        />
        <span
          class="tag"
          :class="{ below: level < frame.box.top + 30, late: left + width / 2 > rightOf(frame.box) - 60 }"
        >
          {{ text }}
          <button
            v-if="pieces.length > 1"
            type="button"
            tabindex="-1"
            :aria-label="`Delete piece ${index + 1} from the plot`"
            title="Delete this piece (Delete)"
            @click="removePiece(index)"
            @dblclick.stop
          >
            <X :size="12" aria-hidden="true" />
          </button>
        </span>
      </div>
      <div
        v-if="index < handles.length - 1"
        class="joint"
        role="slider"
        tabindex="0"
        :aria-label="`End of piece ${index + 1}`"
        :aria-valuenow="piece.until"
        :aria-valuemin="piece.from"
        :aria-valuemax="pieces[index + 1].until"
        :aria-describedby="helpId"
        :style="{ left: `${left + width}px`, top: `${frame.box.top}px`, height: `${frame.box.height}px` }"
        @pointerdown="grab($event, 'joint', index)"
        @keydown="onKey($event, 'joint', index)"
        @dblclick.stop
      >
        <span class="tag" :class="{ late: left + width > rightOf(frame.box) - 40 }"
          >t = {{ formatNumber(piece.until, 6) }}</span
        >
      </div>
    </template>
    <span :id="helpId" hidden>
      Up and down arrows change a piece's step, left and right move its end. Enter splits it, and Delete removes it.
    </span>
  </div>
</template>

<style scoped src="./piece-handles.css"></style>
