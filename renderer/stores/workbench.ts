import { defineStore } from 'pinia';
import { markRaw, ref, shallowRef } from 'vue';
import type { FileEntry, Startup } from '../../main/workbench/contract';
import { connect } from '../bridge';

/** The way to the main process, and what it says of itself. */
export const useWorkbench = defineStore('workbench', () => {
  const bridge = markRaw(connect());
  const host = ref<Startup['host']>('browser');
  const recent = shallowRef<readonly FileEntry[]>([]);
  const recoverable = shallowRef<readonly FileEntry[]>([]);

  async function refresh(): Promise<Startup | undefined> {
    const outcome = await bridge.request('startup');
    if (!outcome.ok) return undefined;
    ({ host: host.value, recent: recent.value, recoverable: recoverable.value } = outcome.value);
    return outcome.value;
  }

  return { bridge, host, recent, recoverable, refresh };
});
