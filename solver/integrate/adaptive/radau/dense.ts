import type { Orbit } from '../../orbit';
import type { Scheme } from './scheme';

/** Variable i of a collocation polynomial, less its value at the step's end; x runs from 0 to 1 over the step. */
export function polynomialAt({ stages, knots }: Scheme, D: Float64Array, size: number, i: number, x: number): number {
  let value = 0;
  for (let k = stages - 1; k >= 0; k--) value = (value + D[k * size + i]) * (x - knots[k]);
  return value;
}

/** The solution between the rows, in double: variable i at a share of the way from the row before to `row`. */
export type DenseOutput = (row: number, share: number, i: number) => number;

/** Past this many numbers, the steps are too close for a curve between them to show, and none are kept. */
const MOST_KEPT = 2 ** 21;

/** The collocation polynomial of each row's step. */
export class Polynomials {
  private readonly steps: { scheme: Scheme; h: number; D: Float64Array }[] = [];
  private kept = 0;

  constructor(private readonly size: number) {}

  keep(row: number, scheme: Scheme, h: number, D: Float64Array): void {
    const length = scheme.stages * this.size;
    if ((this.kept += length + 30) <= MOST_KEPT) this.steps[row] = { scheme, h, D: D.slice(0, length) };
  }

  over({ times, states, size }: Orbit): DenseOutput | undefined {
    if (this.kept > MOST_KEPT) return undefined;
    return (row, share, i) => {
      const { scheme, h, D } = this.steps[row];
      const x = Math.max(0, 1 - ((1 - share) * (times.hi[row] - times.hi[row - 1])) / h);
      return states.hi[row * size + i] + polynomialAt(scheme, D, size, i, x);
    };
  }
}
