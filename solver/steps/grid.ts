import type { Dd } from '../arithmetic/dd';
import { getEntry, type Vector } from '../arithmetic/vector';

/** Prescribed steps as their increasing grid times, always in double-double. */
export interface Grid {
  /** The number of steps; there is one time more. */
  readonly count: number;
  readonly times: Vector;
}

export const timeAt = (grid: Grid, n: number): Dd => getEntry(grid.times, n);

/** The step from time n to time n + 1. */
export const stepAt = (grid: Grid, n: number): Dd => timeAt(grid, n + 1).sub(timeAt(grid, n));
