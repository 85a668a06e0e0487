import { ref, watch, type Ref } from 'vue';

const FLICKER_MS = 350;

/** Whether a state has stood long enough to be shown. While a slider moves, none does, and the window stays calm. */
export function useLasting(state: () => unknown): Readonly<Ref<boolean>> {
  const lasting = ref(false);
  watch(
    state,
    (value, _, onCleanup) => {
      if (!value) return void (lasting.value = false);
      const timer = setTimeout(() => (lasting.value = true), FLICKER_MS);
      onCleanup(() => clearTimeout(timer));
    },
    { immediate: true },
  );
  return lasting;
}
