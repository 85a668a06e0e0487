import { watch } from 'vue';
import { useRuns } from '../stores/runs';
import { useView } from '../stores/view';
import { gesture } from './gesture';

/** Half-typed numbers and names are not worth running. */
const TYPING_DELAY_MS = 250;
/** Stopping a run costs its warm worker, so an outdated one gets this long to finish by itself. */
const PATIENCE_MS = 1000;

/** Keeps the study on show up to date while it is cheap. A slider keeps one run in flight, always of the latest value. */
export function followEdits(): void {
  const view = useView();
  const runs = useRuns();
  let timer: ReturnType<typeof setTimeout> | undefined;

  watch(
    () => {
      const study = view.study;
      return study && [study.id, runs.fingerprintOf(study), runs.isDue(study), runs.active.get(study.id)?.runId].join();
    },
    () => {
      clearTimeout(timer);
      const study = view.study;
      if (!study) return;
      const run = runs.active.get(study.id);
      if (run?.fingerprint === runs.fingerprintOf(study)) return;
      // An undo may have led back to the result on show, which the outdated run would replace.
      if (run && runs.isFresh(study)) runs.abandon(study.id);
      if (!runs.isDue(study)) return;

      const patience = run ? run.startedAt + PATIENCE_MS - performance.now() : 0;
      const delay = Math.max(patience, gesture.typing ? TYPING_DELAY_MS : 0);
      if (delay > 0) timer = setTimeout(() => void runs.start(study), delay);
      else void runs.start(study);
    },
    { immediate: true },
  );
}
