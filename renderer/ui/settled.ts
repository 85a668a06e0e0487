import { shallowRef, watch, type Ref } from 'vue';

const PAUSE_MS = 300;

/** A value for something costly to show. Changes that `mayWait` reach it at the next pause, the others at once. */
export function useSettled<T>(source: () => T, mayWait: (next: T, shown: T) => boolean): Readonly<Ref<T>> {
  const settled: Ref<T> = shallowRef(source());
  watch(source, (next, _, onCleanup) => {
    if (!mayWait(next, settled.value)) return void (settled.value = next);
    const timer = setTimeout(() => (settled.value = next), PAUSE_MS);
    onCleanup(() => clearTimeout(timer));
  });
  return settled;
}
