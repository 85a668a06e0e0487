import type { Dd } from '../../arithmetic/dd';
import { toVector } from '../../arithmetic/vector';
import { solveAdaptive } from '../../integrate/adaptive';
import { stateAt } from '../../integrate/orbit';
import { trueSolution } from '../../integrate/truth';
import { resolveMethod } from '../../methods/resolve';
import type { Progress } from '../kind';
import type { ProblemSetup } from '../common/setup';

/** The true state at the interval's end, with a bound on each variable's error; or why there is none. */
export type Target = { state: Dd[]; error: ArrayLike<number> } | { failure: string };

/** The double-double reference factors dense matrices, which takes minutes beyond this many variables. */
const MOST_VARIABLES = 30;

/** `radau` at its tightest tolerance. Its distance from a looser run bounds its error. */
function tightestSolve({ model, initial }: ProblemSetup, atolScale: number, progress: Progress): Target {
  const [loose, tight] = [1e-12, 1e-14].map((rtol) => {
    const options = { rtol, atol: rtol * atolScale, precision: 'double', initial, progress } as const;
    return solveAdaptive(model, resolveMethod('radau'), options).orbit;
  });
  const failure = loose.failure ?? tight.failure;
  if (failure) return { failure };
  const state = stateAt(tight, tight.rows - 1);
  return { state, error: stateAt(loose, loose.rows - 1).map((value, v) => Math.abs(value.sub(state[v]).hi)) };
}

export function findTarget(setup: ProblemSetup, atolScale: number, progress: Progress): Target {
  const { model, precision, initial } = setup;
  if (!model.problem.exact && precision === 'double' && initial.length > MOST_VARIABLES) {
    return tightestSolve(setup, atolScale, progress);
  }
  const truth = trueSolution(model, toVector([model.end]), precision, progress);
  return truth.failure ? { failure: truth.failure } : { state: stateAt(truth, 0), error: truth.error };
}
