/** Scrolls through more rows than a page can be tall. The first visible row is the state, and the scrollbar follows it. */
import { computed, shallowRef, watch, type Ref } from 'vue';
import { clamp } from '../../solver/report/plot/frame';

export const ROW_HEIGHT = 22;
/** Well below what browsers can lay out, at any pixel density. */
const TALLEST = 4_000_000;

export interface RowWindow {
  readonly first: Readonly<Ref<number>>;
  /** How far the scrollbar can move. */
  readonly travel: Readonly<Ref<number>>;
  goTo(row: number): void;
  onScroll(): void;
  onWheel(event: WheelEvent): void;
  onKey(event: KeyboardEvent): void;
}

export function useRowWindow(
  element: Readonly<Ref<HTMLElement | null>>,
  count: () => number,
  fitting: () => number,
): RowWindow {
  const position = shallowRef(0);
  const last = computed(() => Math.max(0, count() - fitting()));
  const travel = computed(() => Math.min(TALLEST, last.value * ROW_HEIGHT));
  const offsetOf = (row: number): number => (last.value === 0 ? 0 : (row / last.value) * travel.value);

  function goTo(row: number): void {
    position.value = clamp(row, 0, last.value);
    if (element.value) element.value.scrollTop = offsetOf(position.value);
  }
  watch(last, () => goTo(position.value), { flush: 'post' });

  return {
    first: computed(() => Math.round(Math.min(position.value, last.value))),
    travel,
    goTo,
    onScroll() {
      // One pixel of the scrollbar may be several rows, so its echo of goTo must not round the position.
      const offset = element.value?.scrollTop ?? 0;
      if (Math.abs(offset - offsetOf(position.value)) <= 1 || travel.value === 0) return;
      position.value = offset >= travel.value - 1 ? last.value : (offset / travel.value) * last.value;
    },
    onWheel(event) {
      if (event.ctrlKey || event.shiftKey || Math.abs(event.deltaX) >= Math.abs(event.deltaY)) return;
      event.preventDefault();
      goTo(position.value + event.deltaY / (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? ROW_HEIGHT : 1));
    },
    onKey(event) {
      const page = fitting();
      const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: Infinity, Home: -Infinity }[
        event.key
      ];
      if (step === undefined) return;
      event.preventDefault();
      goTo(position.value + step);
    },
  };
}
