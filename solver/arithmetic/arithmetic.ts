import type { Dd } from './dd';
import type { Vector } from './vector';

export type Precision = 'double' | 'double-double';

/** The vector operations that steppers are written against. None allocates, and outputs may be inputs. */
export interface Arithmetic {
  readonly precision: Precision;
  /** The relative error of one operation. */
  readonly unit: number;
  /** The nearest number of this precision. */
  round(value: Dd): Dd;
  add(x: Vector, y: Vector, out: Vector): void;
  subtract(x: Vector, y: Vector, out: Vector): void;
  scale(factor: Dd, x: Vector, out: Vector): void;
  /** y += factors[k] · x. */
  addScaled(factors: Vector, k: number, x: Vector, y: Vector): void;
  /**
   * The derivative of s stage equations: block (i, j) is δ_ij I − weights[i, j] · jacobians[j]. Unknowns are
   * ordered by variable, then by stage, so a banded Jacobian gives a banded matrix.
   */
  stageMatrix(n: number, weights: Vector, jacobians: readonly Vector[], out: Vector): void;
  /** LU with partial pivoting, in place; zeros cost next to nothing. False if the matrix is singular. */
  factor(matrix: Vector, pivots: Int32Array): boolean;
  /** Overwrites `b` with the solution, from the output of `factor`. */
  solve(factors: Vector, pivots: Int32Array, b: Vector): void;
}

/** The row at or below k whose entry in column k is largest. */
export function pivotRow(a: Float64Array, n: number, k: number): number {
  let row = k;
  let largest = Math.abs(a[k * n + k]);
  for (let i = k + 1; i < n; i++) {
    const size = Math.abs(a[i * n + k]);
    if (size > largest) {
      largest = size;
      row = i;
    }
  }
  return row;
}

export function swapRuns(a: Float64Array, first: number, second: number, length: number): void {
  for (let j = 0; j < length; j++) {
    const kept = a[first + j];
    a[first + j] = a[second + j];
    a[second + j] = kept;
  }
}

/** The column after the last non-zero entry of row k. */
export function rowEnd(a: Float64Array, n: number, k: number): number {
  let end = n;
  while (end > k + 1 && a[k * n + end - 1] === 0) end--;
  return end;
}
