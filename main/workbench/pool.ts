import { availableParallelism } from 'node:os';
import type { ExportJob } from '../../solver/report/export-job';
import type { Result } from '../../solver/report/result';
import { mergeVariants } from '../../solver/studies/merge';
import { parseStudy, type Study } from '../../solver/studies/schema';
import { expandVariants } from '../../solver/studies/variants';
import type { Opened } from './contract';
import { cancelled } from './faults';
import type { GivenFile } from './files/interpret';
import { builtFile } from './paths';
import { RunControl } from './run-control';
import { Threads } from './threads';

export interface PoolOptions {
  /** How many runs of one study go at once. Default: the number of cores, at most 8. */
  readonly size?: number;
  /** How many workers are started at once and kept, so that a quick study finds one ready. Default: 1. */
  readonly warm?: number;
  /** The heap of each worker, in MiB. */
  readonly heap?: number;
}

export interface RunOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (done: number) => void;
}

/** Threads beyond `size`, so that a quick study does not wait for a sweep. */
const SPARE_THREADS = 2;
/** How long a cancelled run has to end by itself, which keeps its worker warm. Then the worker is ended. */
const GRACE_MS = 300;
const PROGRESS_MS = 100;

/** Does the heavy work on threads, so that neither the window nor the main process waits on it. */
export class Pool {
  private readonly size: number;
  private readonly studies: Threads;
  /** Opening and exporting have threads of their own, and never queue behind studies. */
  private readonly chores: Threads;

  constructor({ size = Math.min(availableParallelism(), 8), warm = 1, heap = 4096 }: PoolOptions = {}) {
    const file = builtFile('main', 'worker.js');
    const most = size + SPARE_THREADS;
    this.size = size;
    this.studies = new Threads({ file, least: Math.min(warm, most), most, heap });
    this.chores = new Threads({ file, least: 0, most: 2, heap });
  }

  /** Runs a self-contained study, with the runs of a comparison or sweep spread over the workers. */
  async run(json: unknown, { signal, onProgress }: RunOptions = {}): Promise<Result> {
    if (signal?.aborted) throw cancelled();
    const study = parseStudy(json);
    const variants = expandVariants(study);
    const controls = variants.map(() => new RunControl());
    const results: Result[] = [];
    const waiting = variants.entries();
    const inFlight = new Set<AbortController>();

    const lane = async (): Promise<void> => {
      for (const [i, variant] of waiting) {
        if (controls[i].cancelled) return;
        results[i] = await this.compute(variant.study, controls[i], inFlight);
        controls[i].done = 1;
      }
    };
    // Runs that are timed must not compete for the cores.
    const lanes = study.kind === 'work-precision' ? 1 : Math.min(this.size, variants.length);
    const report = (): void => onProgress?.(controls.reduce((sum, { done }) => sum + done, 0) / controls.length);
    const ticker = onProgress && setInterval(report, PROGRESS_MS);
    try {
      await untilAborted(Promise.all(Array.from({ length: lanes }, lane)), signal);
    } finally {
      clearInterval(ticker);
      for (const control of controls) control.cancel();
      if (inFlight.size > 0) setTimeout(() => inFlight.forEach((task) => task.abort()), GRACE_MS).unref();
    }
    return mergeVariants(
      study,
      variants.map((variant, i) => ({ ...variant, result: results[i] })),
    );
  }

  private async compute(study: Study, { memory }: RunControl, inFlight: Set<AbortController>): Promise<Result> {
    const task = new AbortController();
    inFlight.add(task);
    try {
      return await this.studies.run('compute', { study, memory }, task.signal);
    } finally {
      inFlight.delete(task);
    }
  }

  render(job: ExportJob): Promise<Uint8Array> {
    return this.chores.run('render', job);
  }

  interpret(file: GivenFile): Promise<Opened> {
    return this.chores.run('interpret', file);
  }

  async close(): Promise<void> {
    await Promise.all([this.studies.close(), this.chores.close()]);
  }
}

function untilAborted<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(cancelled());
    signal?.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abort));
  });
}
