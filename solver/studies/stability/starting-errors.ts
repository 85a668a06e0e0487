/** Follows a small error in the starting values through the nonlinear run. */
import { largestMagnitude } from '../../arithmetic/vector';
import { differenceColumn, stateColumn } from '../../integrate/orbit';
import type { Progress } from '../kind';
import { portion, runMethod } from '../common/setup';
import type { Trial } from './trial';

/** The change in the run at each grid point, in units of the change in its starting values. */
export interface Response {
  readonly size: Float64Array;
  readonly noise: Uint8Array;
}

export type Responses = Partial<Record<'slow' | 'fast', Response>>;

/** Relative to each variable's size: small enough to act linearly, and far above rounding. */
const NUDGE = { double: 1e-5, 'double-double': 1e-10 };

function respond({ subject, run, errors }: Trial, variables: readonly number[], progress: Progress): Response {
  const nudges = subject.perturbation.map((_, v) => {
    const scale = largestMagnitude(stateColumn(run.orbit, v).subarray(0, subject.k)) || 1;
    return variables.includes(v) ? NUDGE[subject.precision] * scale : 0;
  });
  const perturbation = subject.perturbation.map((given, v) => given.add(nudges[v]));
  const { orbit } = runMethod({ ...subject, perturbation }, subject.grid, progress);
  const unit = largestMagnitude(nudges);
  const size = new Float64Array(run.orbit.rows);
  const noise = new Uint8Array(run.orbit.rows).fill(1);
  nudges.forEach((_, v) =>
    differenceColumn(run.orbit, orbit, v).forEach((change, row) => {
      size[row] = Math.max(size[row], Math.abs(change) / unit);
      if (Math.abs(change) > errors.floor[v][row]) noise[row] = 0;
    }),
  );
  return { size, noise };
}

export function startingErrors(trial: Trial, progress: Progress): Responses {
  const { slow, fast } = trial.subject;
  return {
    ...(slow.length > 0 && { slow: respond(trial, slow, portion(progress, 0, 0.5)) }),
    ...(fast.length > 0 && { fast: respond(trial, fast, portion(progress, 0.5, 1)) }),
  };
}
