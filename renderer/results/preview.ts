import { onScopeDispose, shallowRef, watch, type Ref } from 'vue';
import type { FigureJob } from '../../solver/report/export-job';
import type { Exporter } from './exporter';

export interface Preview {
  readonly url: Readonly<Ref<string | undefined>>;
  readonly error: Readonly<Ref<string | undefined>>;
}

/** The exported SVG itself, as an image. One request is under way at a time, and the newest job is the next. */
export function usePreview(exporter: () => Exporter, job: Readonly<Ref<FigureJob>>): Preview {
  const url = shallowRef<string>();
  const error = shallowRef<string>();
  let busy = false;
  let closed = false;

  function show(bytes: Uint8Array | undefined): void {
    if (url.value) URL.revokeObjectURL(url.value);
    url.value = bytes && URL.createObjectURL(new Blob([bytes.slice()], { type: 'image/svg+xml' }));
  }

  async function refresh(): Promise<void> {
    if (busy) return;
    busy = true;
    const asked = job.value;
    const outcome = await exporter().render({ ...asked, format: 'svg' });
    busy = false;
    if (closed) return;
    show(outcome.ok ? outcome.value : undefined);
    error.value = outcome.ok ? undefined : outcome.fault.message;
    if (asked !== job.value) await refresh();
  }

  watch(job, refresh, { immediate: true });
  onScopeDispose(() => {
    closed = true;
    show(undefined);
  });
  return { url, error };
}
