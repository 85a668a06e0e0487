/** Products of the companion matrices at zero: what the steps do to errors on u′ = 0. */
import { largestMagnitude } from '../../arithmetic/vector';
import { range } from '../common/collections';
import type { StepCoefficients, Subject } from './subject';

/** Row-sum norms, by the number n of applications of the formula. */
export interface Growth {
  /** Of R_n ⋯ R_1: what becomes of errors in the starting values. */
  readonly fromStart: Float64Array;
  /** Of R_N ⋯ R_{n+1}: what is left at the end of an error made at n. */
  readonly toEnd: Float64Array;
  /** The largest that as many even steps give. */
  readonly even: number;
}

const unitRows = (k: number): Float64Array[] => range(k).map((i) => new Float64Array(k).fill(1, i, i + 1));

/** An overflow leaves NaN in a sum. */
function normOf(rows: readonly Float64Array[]): number {
  let largest = 0;
  for (const row of rows) {
    let total = 0;
    for (let j = 0; j < row.length; j++) total += Math.abs(row[j]);
    largest = Math.max(largest, total);
  }
  return Number.isNaN(largest) ? Infinity : largest;
}

/** `at` gives the place in `alpha` of each application's coefficients. */
function forwards(alpha: ArrayLike<number>, k: number, count: number, at: (n: number) => number): Float64Array {
  const rows = unitRows(k);
  const norms = new Float64Array(count + 1).fill(1);
  for (let n = 0; n < count; n++) {
    const [first, oldest] = [at(n), rows[0]];
    for (let j = 0; j < k; j++) {
      let total = 0;
      for (let i = 0; i < k; i++) total -= alpha[first + i] * rows[i][j];
      oldest[j] = total / alpha[first + k];
    }
    rows.copyWithin(0, 1)[k - 1] = oldest;
    norms[n + 1] = normOf(rows);
  }
  return norms;
}

function backwards({ alpha, count }: StepCoefficients, k: number): Float64Array {
  const rows = unitRows(k);
  const norms = new Float64Array(count + 1).fill(1);
  for (let n = count - 1; n >= 0; n--) {
    const first = n * (k + 1);
    for (const row of rows) {
      const weight = row[k - 1] / alpha[first + k];
      for (let i = k - 1; i >= 0; i--) row[i] = (i > 0 ? row[i - 1] : 0) - weight * alpha[first + i];
    }
    norms[n] = normOf(rows);
  }
  return norms;
}

export function growthAtZero({ coefficients, k, method }: Subject): Growth {
  const { alpha, count } = coefficients;
  const constant = method.alpha.map(({ hi }) => hi);
  return {
    fromStart: forwards(alpha, k, count, (n) => n * (k + 1)),
    toEnd: backwards(coefficients, k),
    even: largestMagnitude(forwards(constant, k, count, () => 0)),
  };
}
