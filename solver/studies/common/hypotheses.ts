/** The hypotheses of Nipp and Stoffer's theorems on Runge-Kutta methods. */
import { rungeKuttaProperties } from '../../methods/analysis/runge-kutta';
import type { RungeKutta } from '../../methods/method';
import { formatNumber } from '../../report/format';
import type { Check } from '../../report/result';
import type { Survey } from './branch';
import { judge } from './checks';
import type { SlowFast } from './slow-fast';

/** A step is long, ε ≪ h, from this many relaxation times on. */
export const LONG_STEP = 10;

export interface Hypothesis {
  readonly check: Check;
  /** What is missing, as a clause; undefined if it holds. */
  readonly missing?: string;
}

export interface Orders {
  readonly p: number;
  /** The stage order as the theorems use it: below p, unless p is 1. */
  readonly q: number;
  readonly stifflyAccurate: boolean;
}

export function theoremOrders(method: RungeKutta): Orders {
  const { order: p, stageOrder, stifflyAccurate } = rungeKuttaProperties(method);
  return { p, q: p > 1 ? Math.min(stageOrder, p - 1) : stageOrder, stifflyAccurate };
}

export function problemHypothesis(form: SlowFast, { abscissa, leavesAt }: Survey): Hypothesis {
  const claim = {
    id: 'fast-stability',
    title: 'Hypothesis: the fast variables relax',
    meaning:
      'All along the solution, the eigenvalues of g_y must have negative real parts. Then the problem has a slow manifold that attracts (Nipp and Stoffer, Theorem 1).',
  };
  const measured = abscissa * form.eps;
  const largest = `the largest real part of an eigenvalue of g_y is ${formatNumber(measured)}`;
  if (leavesAt !== undefined && !(abscissa >= 0)) {
    const message =
      abscissa === -Infinity
        ? 'No root of g = 0 was found at the start.'
        : `After t = ${formatNumber(leavesAt)} the solution's branch of g = 0 folds or stops attracting; until then ${largest}.`;
    return { check: judge(claim, false, message), missing: 'the solution does not stay on an attracting branch' };
  }
  const check = judge(claim, abscissa < 0, `Along the solution ${largest}; it must be below 0.`, {
    measured,
    predicted: 0,
  });
  return { check, missing: abscissa < 0 ? undefined : 'the fast variables do not relax' };
}

export function methodHypothesis(method: RungeKutta): Hypothesis {
  const claim = {
    id: 'method-hypotheses',
    title: 'Hypothesis: the method damps at infinity',
    meaning:
      'The theorems need a stage order of at least 1, an invertible matrix A, and |R(∞)| < 1, so that a very stiff deviation shrinks in every step.',
  };
  const { order, stageOrder, invertible, rInfinity } = rungeKuttaProperties(method);
  const damping = Math.abs(rInfinity);
  const faults = [
    !(damping < 1 - 1e-12) && `|R(∞)| = ${formatNumber(damping)} is not below 1`,
    !invertible && 'A is singular',
    Math.min(order, stageOrder) < 1 && 'c is not the row sums of A, or b does not sum to 1',
  ].filter((fault) => fault !== false);
  const missing = faults.join(' and ') || undefined;
  const orders = `The order is ${order} and the stage order ${stageOrder}`;
  const message = missing
    ? `${orders}, but ${missing}.`
    : `${orders}, A is invertible, and |R(∞)| = ${formatNumber(damping)} is below 1.`;
  return { check: judge(claim, !missing, message, { measured: damping, predicted: 1 }), missing };
}

export function stepHypothesis(shortest: number, { relaxation }: Survey): Hypothesis {
  const claim = {
    id: 'long-steps',
    title: 'Hypothesis: ε ≪ h',
    meaning: `The theorems describe steps much longer than the time in which the fast variables relax, ε‖g_y⁻¹‖. Here that means at least ${LONG_STEP} times as long.`,
  };
  if (relaxation === 0)
    return { check: judge(claim, 'inconclusive', 'There is no branch on which to measure the relaxation time.') };
  const measured = shortest / relaxation;
  const message = `The shortest step, ${formatNumber(shortest)}, is ${formatNumber(measured)} times the relaxation time; ${LONG_STEP} is needed.`;
  const holds = measured >= LONG_STEP * (1 - 1e-3);
  return {
    check: judge(claim, holds, message, { measured, predicted: LONG_STEP }),
    missing: holds ? undefined : 'ε ≪ h does not hold',
  };
}

export const whatIsMissing = (hypotheses: readonly Hypothesis[]): string | undefined =>
  hypotheses.flatMap(({ missing }) => missing ?? []).join(', and ') || undefined;
