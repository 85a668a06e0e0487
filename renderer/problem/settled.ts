import { shallowRef, watch, type Ref } from 'vue';
import { gesture } from '../project/gesture';

/** A shorter text is read and typeset between two keystrokes. */
const LONG = 3000;
const PAUSE_MS = 300;

/** A problem's text, which lags until the next pause while a long one is typed in. */
export function useSettled(text: () => string): Readonly<Ref<string>> {
  const settled = shallowRef(text());
  watch(text, (next, _, onCleanup) => {
    if (next.length < LONG || !gesture.typing) return void (settled.value = next);
    const timer = setTimeout(() => (settled.value = next), PAUSE_MS);
    onCleanup(() => clearTimeout(timer));
  });
  return settled;
}
