import type { Dd } from '../../../../solver/arithmetic/dd';
import { solveAdaptive, type AdaptiveOptions } from '../../../../solver/integrate/adaptive';
import { stateAt } from '../../../../solver/integrate/orbit';
import { resolveMethod } from '../../../../solver/methods/resolve';
import type { MethodSpec } from '../../../../solver/methods/spec';
import { bindProblem } from '../../../../solver/problem/bind';
import { parseProblem } from '../../../../solver/problem/parse';
import type { Model } from '../../../../solver/problem/problem';

/** A semicolon parts lines. */
export const modelOf = (text: string) => bindProblem(parseProblem(text.replaceAll('; ', '\n')));

export function solve(problem: string | Model, options: Partial<AdaptiveOptions> & { method?: MethodSpec } = {}) {
  const model = typeof problem === 'string' ? modelOf(problem) : problem;
  const run = solveAdaptive(model, resolveMethod(options.method ?? 'radau'), {
    rtol: 1e-9,
    atol: 1e-12,
    precision: 'double',
    initial: model.initial as Dd[],
    ...options,
  });
  const exactEnd = stateAt(run.orbit, run.orbit.rows - 1);
  const times = [...run.orbit.times.hi];
  return { ...run, model, times, exactEnd, end: exactEnd.map(({ hi }) => hi), failure: run.orbit.failure };
}

/** The largest of |got − want| / (floor + |want|). */
export const errorOf = (got: readonly number[], want: readonly number[], floor = 0) =>
  Math.max(...want.map((value, i) => Math.abs(got[i] - value) / (floor + Math.abs(value))));

/** Nonlinear, forced and as stiff as 1/eps, with the solution x = cos t, y = sin 2t. */
export const forced = (eps: number) =>
  `x' = -sin(t) + x*y - cos(t)*sin(2*t); y' = 2*cos(2*t) - (y + y^3 - sin(2*t) - sin(2*t)^3 + x - cos(t))/${eps}; ` +
  'x(0) = 1; y(0) = 0; t = 0 .. 2';
export const forcedAt = (t: number) => [Math.cos(t), Math.sin(2 * t)];
