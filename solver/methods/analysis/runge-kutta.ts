/** What a tableau's coefficients say about its method. */
import { sum, type Dd } from '../../arithmetic/dd';
import { eigenvalues, rowSumNorm } from '../../arithmetic/matrix';
import type { RungeKutta } from '../method';
import { isStifflyAccurate } from '../structure';
import type { Tableau } from '../tableaus';
import { orderOf, simplifyingAssumptions, type FailedCondition, type Simplifying } from './order';
import { linearStability, type StabilityFunction } from './rational';
import type { Root } from './roots';
import { cached, noiseOf, shake, type Copies } from './uncertainty';

export interface RungeKuttaProperties {
  readonly stages: number;
  /** On problems that may depend on t. */
  readonly order: number;
  /** On problems that do not; it can be higher only if c is not the row sums of A. */
  readonly autonomousOrder: number;
  readonly stageOrder: number;
  readonly simplifying: Simplifying;
  /** The first condition of the next order that fails. It is missing only where `order` is a lower bound. */
  readonly failedCondition?: FailedCondition;
  /** Signed; Infinity if R is unbounded. */
  readonly rInfinity: number;
  readonly poles: readonly Root[];
  readonly explicit: boolean;
  readonly stifflyAccurate: boolean;
  /** Whether A is. */
  readonly invertible: boolean;
  /** |R| ≤ 1 on the imaginary axis. */
  readonly iStable: boolean;
  readonly aStable: boolean;
  readonly lStable: boolean;
  readonly algebraicallyStable: boolean;
  /** The smallest eigenvalue of BA + AᵀB − bbᵀ, or 0 if it cannot be told from that. */
  readonly algebraicMargin: number;
  /** Set if entries look like decimals rounded to this many digits; the conditions then hold to that accuracy. */
  readonly typedDigits?: number;
}

const shaken = cached(({ A, b, c }: RungeKutta) => {
  const summed = c.every((node, i) => node.compare(sum(A[i])) === 0);
  return shake((move): Tableau => {
    const rows = A.map((row) => row.map(move));
    return { A: rows, b: b.map(move), c: summed ? rows.map(sum) : c.map(move) };
  });
});

const linear = cached((method: RungeKutta) => linearStability(shaken(method).copies, shaken(method).tolerance));

/** R(z) = det(I − zA + z·1bᵀ) / det(I − zA). */
export function stabilityFunction(method: RungeKutta): StabilityFunction {
  const { numerator, denominator } = linear(method);
  return { numerator, denominator };
}

function algebraicMargin(copies: Copies<Tableau>): number {
  const indices = copies[0].b.map((_, i) => i);
  const entry = (i: number, j: number): Dd[] =>
    copies.map(({ A, b }) => b[i].mul(A[i][j]).add(b[j].mul(A[j][i])).sub(b[i].mul(b[j])));
  const entries = indices.map((i) => indices.map((j) => entry(Math.min(i, j), Math.max(i, j))));
  const matrix = entries.map((row) => row.map(([value]) => value.hi));
  const noise = rowSumNorm(entries.map((row) => row.map(noiseOf))) + 1e-14 * rowSumNorm(matrix);
  const smallest = Math.min(...eigenvalues(matrix).map(({ re }) => re));
  return Math.abs(smallest) <= noise ? 0 : smallest;
}

export const rungeKuttaProperties = cached((method: RungeKutta): RungeKuttaProperties => {
  const { copies, typedDigits } = shaken(method);
  const { denominator, rInfinity, iStable, poles } = linear(method);
  const simplifying = simplifyingAssumptions(copies);
  const { order, failedCondition } = orderOf(copies);
  const aStable = iStable && poles.every((pole) => pole.re > 0);
  const margin = algebraicMargin(copies);
  return {
    stages: method.b.length,
    order,
    autonomousOrder: simplifying.C > 0 ? order : orderOf(copies.map(({ A, b }) => ({ A, b, c: A.map(sum) }))).order,
    stageOrder: Math.min(simplifying.B, simplifying.C),
    simplifying,
    failedCondition,
    rInfinity,
    poles,
    explicit: method.A.every((row, i) => row.slice(i).every((entry) => entry.hi === 0)),
    stifflyAccurate: isStifflyAccurate(method),
    invertible: denominator.length > method.b.length,
    iStable,
    aStable,
    lStable: aStable && rInfinity === 0,
    algebraicallyStable: margin >= 0 && method.b.every((weight) => weight.hi >= 0),
    algebraicMargin: margin,
    typedDigits,
  };
});
