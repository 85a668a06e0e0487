import type { RungeKutta } from './method';

/** Whether b is the last row of A, so that a step ends on its last stage. */
export function isStifflyAccurate({ A, b }: RungeKutta): boolean {
  return b.every((weight, j) => Math.abs(weight.sub(A[A.length - 1][j]).hi) < 1e-30);
}
