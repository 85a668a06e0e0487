/** What a worker thread does for the pool. */
import type { ExportJob } from '../../solver/report/export-job';
import type { Result } from '../../solver/report/result';
import { runVariant } from '../../solver/studies/run';
import type { Study } from '../../solver/studies/schema';
import type { Opened, Outcome } from './contract';
import { attempt, cancelled } from './faults';
import type { GivenFile } from './files/interpret';
import { RunControl } from './run-control';

export function compute({ study, memory }: { study: Study; memory: SharedArrayBuffer }): Promise<Outcome<Result>> {
  const control = new RunControl(memory);
  function progress(done: number): void {
    if (control.cancelled) throw cancelled();
    control.done = done;
  }
  return attempt(() => {
    progress(0);
    return runVariant(study, progress);
  });
}

export function render(job: ExportJob): Promise<Outcome<Uint8Array>> {
  return attempt(async () => (await import('./export')).renderExport(job));
}

export function interpret(file: GivenFile): Promise<Outcome<Opened>> {
  return attempt(async () => (await import('./files/interpret')).interpretFile(file));
}
