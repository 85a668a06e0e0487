import type { Dd } from '../arithmetic/dd';
import { addPairs } from '../arithmetic/pairs';
import { getEntry, toEntries, zeros, type Vector } from '../arithmetic/vector';
import { InputError } from '../input/errors';
import { LIMITS } from '../input/limits';
import { formatDigits } from './words';

/** States at increasing times. `times` and `states` may be longer than `rows`, where a run stopped early. */
export interface Orbit {
  readonly rows: number;
  /** The number of variables. */
  readonly size: number;
  readonly times: Vector;
  /** Row after row. */
  readonly states: Vector;
  /** When and why it stopped early. */
  readonly failure?: string;
}

export function allocateStates(rows: number, size: number): Vector {
  if (rows * size <= LIMITS.cells) return zeros(rows * size);
  const reason = `${rows} rows of ${size} variables are more than the limit of ${formatDigits(LIMITS.cells)} stored numbers`;
  throw new InputError(reason, { field: 'steps' });
}

export const stateAt = (orbit: Orbit, row: number): Dd[] => toEntries(orbit.states, row * orbit.size, orbit.size);

export const timeOf = (orbit: Orbit, row: number): Dd => getEntry(orbit.times, row);

export const timeColumn = (orbit: Orbit): Float64Array => orbit.times.hi.slice(0, orbit.rows);

export function stateColumn({ rows, size, states }: Orbit, variable: number): Float64Array {
  const column = new Float64Array(rows);
  for (let row = 0; row < rows; row++) column[row] = states.hi[row * size + variable];
  return column;
}

/** a − b on the same times, formed before it is rounded. It is NaN past the end of b. */
export function differenceColumn(a: Orbit, b: Orbit, variable: number): Float64Array {
  const column = new Float64Array(a.rows).fill(NaN);
  for (let row = 0; row < Math.min(a.rows, b.rows); row++) {
    const at = row * a.size + variable;
    column[row] = addPairs(a.states.hi[at], a.states.lo[at], -b.states.hi[at], -b.states.lo[at]);
  }
  return column;
}
