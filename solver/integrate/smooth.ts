/** Solutions without an initial layer. */
import { Dd } from '../arithmetic/dd';
import { linearSolver, rounded, rowSumNorm } from '../arithmetic/matrix';
import { coefficient, TaylorAlgebra, type Series } from '../arithmetic/taylor';
import { evaluator, type Evaluator } from '../problem/evaluate';
import type { Problem } from '../problem/problem';
import { pick, type FastEquation } from './roots';

export interface SmoothJet {
  /** For each variable, the Taylor series of the smooth solution in the time since t. */
  readonly series: readonly Series[];
  /** The point on the slow manifold: the series' constant terms. */
  readonly state: Dd[];
  /** For each fast variable, an estimate of that point's error. */
  readonly error: number[];
}

export interface JetOptions {
  /** The relative accuracy at which to stop. */
  readonly tolerance?: number;
  /** The highest coefficient that is to be as accurate as the point. */
  readonly degree?: number;
}

const MOST_TERMS = 40;
const evaluators = new WeakMap<Problem, Evaluator>();

function ratesOf(problem: Problem): Evaluator {
  const rates = problem.variables.map(({ rate }) => rate);
  const known = evaluators.get(problem) ?? evaluator(problem.graph, rates);
  evaluators.set(problem, known);
  return known;
}

/**
 * The smooth solution through the slow variables of `root`, a root of the fast equation in double-double.
 *
 * Each round adds one Taylor coefficient and gains one power of ε. A slow coefficient follows from the one below it,
 * and a fast one from the one above it, so rounding is multiplied by ε, never by 1/ε. The rounds form an asymptotic
 * series: if it turns to grow, it is cut at its smallest term, which is then how closely the problem defines the manifold.
 */
export function smoothJet(equation: FastEquation, t: Dd, root: readonly Dd[], options: JetOptions = {}): SmoothJet {
  const { tolerance = 1e-31, degree = 0 } = options;
  const { fast } = equation;
  const { problem, params, start, end } = equation.system.model;
  const slow = root.map((_, i) => i).filter((i) => !fast.includes(i));
  const block = equation.block(t, root);
  const solve = linearSolver(block);
  const series = root.map((value) => [value]);
  let best: SmoothJet = { series, state: [...root], error: fast.map(() => Infinity) };
  if (!solve) return best;

  const leaves = { time: [t, Dd.ONE], states: series, params: params.map((value) => [value]) };
  const rates = (length: number): Series[] => ratesOf(problem)(new TaylorAlgebra(length), leaves);
  // Early terms can vanish by chance, as those of t^5 at 0.
  const stiffness = Math.max(rowSumNorm(rounded(block)) * end.sub(start).hi, 10);
  const fewest = Math.min(8, Math.max(3, Math.ceil(-Math.log(tolerance) / Math.log(stiffness))));
  const size = (errors: readonly number[]): number => Math.max(...errors);
  let before = fast.map(() => Infinity);
  let spare = degree;

  for (let top = 1; top <= MOST_TERMS + degree; top++) {
    const slopes = rates(top);
    for (const i of slow) for (let k = 1; k <= top; k++) series[i][k] = coefficient(slopes[i], k - 1).div(k);
    const sides = rates(top + 1);
    let change: Dd[] = [];
    for (let k = top; k >= 0; k--) {
      change = solve(
        fast.map((i) =>
          coefficient(series[i], k + 1)
            .mul(k + 1)
            .sub(coefficient(sides[i], k)),
        ),
      );
      fast.forEach((i, m) => (series[i][k] = coefficient(series[i], k).add(change[m])));
    }

    const now = change.map(({ hi }) => Math.abs(hi));
    if (Number.isNaN(size(now))) break;
    // One term may vanish by symmetry, so the one before it counts too.
    const error = now.map((term, m) => Math.max(term, before[m] / Math.sqrt(stiffness)));
    const settled = size(error) <= tolerance * scaleOf(series, fast);
    before = now;
    if (settled || size(error) <= size(best.error) || size(best.error) <= tolerance * scaleOf(best.series, fast)) {
      best = { series: series.map((terms) => [...terms]), state: series.map((terms) => terms[0]), error };
    } else if (top > fewest && size(error) > 100 * size(best.error)) break;
    if (settled && top >= fewest && spare-- === 0) break;
  }
  return best;
}

function scaleOf(series: readonly Series[], fast: readonly number[]): number {
  return Math.max(...pick(series, fast).map(([value]) => Math.abs(value.hi)), Number.MIN_VALUE);
}
