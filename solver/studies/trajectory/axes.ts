/** Which axes suit a run. */
import { largestMagnitude } from '../../arithmetic/vector';
import { stateColumn, type Orbit } from '../../integrate/orbit';
import type { Axis } from '../../report/figure';
import { extent, range } from '../shared/collections';

/** The share of a variable's total variation that lies before `time`. */
function shareBefore(orbit: Orbit, variable: number, time: number): number {
  const { rows, size, times, states } = orbit;
  let [early, total] = [0, 0];
  for (let row = 1; row < rows; row++) {
    total += Math.abs(states.hi[row * size + variable] - states.hi[(row - 1) * size + variable]);
    if (times.hi[row] <= time) early = total;
  }
  return early / total;
}

/** Logarithmic where half the steps, and most of the motion of half the variables, would hide in its first 2%. */
export function timeAxis(orbit: Orbit): Axis {
  const { rows, size, times } = orbit;
  const early = 0.02 * times.hi[rows - 1];
  const crowded =
    rows > 8 &&
    times.hi[0] >= 0 &&
    times.hi[rows >> 1] < early &&
    2 * range(size).filter((v) => shareBefore(orbit, v, early) > 0.5).length > size - 1;
  return { label: 't', scale: crowded ? 'log' : 'linear' };
}

/** Logarithmic where no variable is really negative, and some would be lost beside the largest. */
export function valueScale(orbit: Orbit): Pick<Axis, 'scale' | 'min'> {
  const columns = range(orbit.size).map((v) => stateColumn(orbit, v));
  const peaks = columns.map(largestMagnitude);
  const [least, greatest] = extent(peaks.filter((peak) => peak > 0));
  const positive = columns.every((column, v) => column.every((value) => value >= -1e-6 * peaks[v]));
  if (!positive || !(greatest > 50 * least)) return { scale: 'linear' };
  // A variable that starts from zero would stretch the axis over all its first tiny values.
  const ends = columns.map((column, v) => Math.max(column[orbit.rows - 1], 1e-10 * peaks[v]) || Infinity);
  const floor = Math.min(1e-3 * least, ...ends);
  const [lowest] = extent(...columns.map((column) => column.filter((value) => value > 0)));
  return { scale: 'log', ...(lowest < floor && { min: 10 ** Math.floor(Math.log10(floor)) }) };
}
