/** How a Runge-Kutta run is drawn to the method's manifold, and the orbit on the manifold that shadows it. */
import type { Dd } from '../../arithmetic/dd';
import { apply, type Eigenvalue } from '../../arithmetic/matrix';
import { stateAt, timeOf, type Orbit } from '../../integrate/orbit';
import { pick } from '../../integrate/roots';
import { stabilityFunction } from '../../methods/analysis/runge-kutta';
import type { RungeKutta } from '../../methods/method';
import { stepAt } from '../../steps/grid';
import { evenPieces } from '../../steps/schedule';
import type { Progress } from '../kind';
import {
  distanceIn,
  fastSpectrum,
  relaxationTime,
  rootBelow,
  sizeIn,
  stayOnBranch,
  type Point,
} from '../common/branch';
import { range, spreadIndices } from '../common/collections';
import { slowPoint } from '../common/slow-fast';
import type { DiscretePoint } from './discrete';
import type { History } from './past';
import type { Context } from './points';
import type { GraphPoint } from './shooting';

export interface Distance {
  readonly step: number;
  readonly t: number;
  /** By fast variable: the run minus the manifold; NaN where there is no manifold. */
  readonly offsets: readonly number[];
  readonly size: number;
  readonly floor: number;
  /** The branch of g = 0 under the run. */
  readonly root?: Point;
}

export interface Attraction {
  /** By increasing step. Once the run has arrived, a long run is only sampled. */
  readonly distances: readonly Distance[];
  /** The orbit on the manifold that the run approaches, for its first steps. */
  readonly shadow: readonly GraphPoint[];
}

/** Rows measured one by one, and steps spent on the samples after them. */
const MOST_ROWS = 2000;
const SAMPLING_STEPS = 4000;
/** Up to this many steps, every row is listed. */
const SHORT_RUN = 500;

const pointOf = (orbit: Orbit, row: number): Point => ({ t: timeOf(orbit, row), state: stateAt(orbit, row) });

/** The roots under the first rows of a run, for as long as they stay on the branch that its start is drawn to. */
function rootsUnder({ form }: Context, orbit: Orbit, most: number): Point[] {
  const roots: Point[] = [];
  for (let row = 0; row < Math.min(orbit.rows, most); row++) {
    const point = pointOf(orbit, row);
    const state = row ? stayOnBranch(form.quick, roots[row - 1], point) : rootBelow(form.quick, point);
    if (!state) break;
    roots.push({ t: point.t, state });
  }
  return roots;
}

export function measureAttraction(context: Context, orbit: Orbit, progress: Progress): Attraction {
  const { setup, form, discrete } = context;
  const { fast, slow } = form;
  const { unit } = setup.system.arithmetic;
  // Before the run, the steps are taken to have had the first one's size.
  const [{ to: evenUntil }] = evenPieces(setup.grid);
  const historyAt = (row: number): History => ({
    step: (k) => stepAt(setup.grid, Math.max(0, row - 1 - k)),
    uneven: Math.max(0, row - evenUntil),
  });
  const distance = (step: number, root: Point | undefined, offsets: readonly number[], floor: number): Distance => ({
    step,
    t: orbit.times.hi[step],
    offsets,
    size: Math.max(...offsets.map(Math.abs)),
    floor,
    root,
  });

  const measure = (row: number, known?: Point): Distance => {
    const point = pointOf(orbit, row);
    const state = known?.state ?? rootBelow(form.quick, point);
    const root = state && { t: point.t, state };
    const own = root && discrete?.through([root], historyAt(row), point.state);
    const exact =
      root && !own && (!discrete || row === 0) ? slowPoint(form, root.t, root.state, { tolerance: unit }) : undefined;
    const below = (own ?? exact)?.state;
    const error = own?.error ?? Math.max(...(exact?.error ?? []), 8 * unit * sizeIn(fast, point.state));
    return distance(
      row,
      root,
      fast.map((v) => (below ? point.state[v].sub(below[v]).hi : NaN)),
      2 * error,
    );
  };

  const first = measure(0);
  const own = first.root && discrete?.through([first.root], historyAt(0));
  const rate = own && discrete ? discrete.contraction(own, stepAt(setup.grid, 0)) : NaN;
  const arrival = Math.ceil(Math.log(Math.min(1, first.floor / first.size)) / Math.log(rate));
  const approach = rate < 1 ? Math.min(MOST_ROWS, 1.3 * (arrival || 0) + 4) : discrete ? 1 : MOST_ROWS / 2;
  const affordable = (): number => Math.max(10, Math.min(400, Math.floor(SAMPLING_STEPS / (discrete?.depth ?? 10))));
  // Where a shot for each row costs too much, one shadow serves all the rows of a short run.
  const isShadowed = rate < 1 && orbit.rows <= SHORT_RUN + 1 && orbit.rows > approach + affordable() / 2;
  const roots = rootsUnder(context, orbit, isShadowed ? orbit.rows : approach);
  let landed = roots.length;
  let shot: DiscretePoint | undefined;
  for (; discrete && landed > 1 && !(shot = discrete.through(roots.slice(0, landed), historyAt(0)));) landed >>= 1;
  const shadow = shot?.orbit.slice(-landed) ?? [];

  // Where the slow variables of run and shadow all but agree, the manifold's tangent at the shadow is the manifold.
  const fromShadow = (row: number, floor: number): Distance | undefined => {
    const [state, { state: on, slope }] = [stateAt(orbit, row), shadow[row]];
    const minus = (indices: readonly number[]): Dd[] =>
      pick(state, indices).map((value, i) => value.sub(on[indices[i]]));
    const along = apply(slope, minus(slow));
    const found = distance(
      row,
      roots[row],
      minus(fast).map((offset, i) => offset.sub(along[i]).hi),
      floor,
    );
    const neglected = (distanceIn(slow, state, on) / (sizeIn(slow, on) || 1)) ** 2 * sizeIn(range(orbit.size), on);
    return neglected <= Math.max(1e-13 * found.size, floor / 10) ? found : undefined;
  };

  const later = orbit.rows - Math.max(roots.length, 1);
  const samples = spreadIndices(later, affordable());
  const rows = [...range(orbit.rows - later), ...samples.map((i) => orbit.rows - later + i)];
  const distances = rows.map((row, i) => {
    progress(i / rows.length);
    if (row === 0) return first;
    const floor = shot ? 2 * (shot.rounding + (shot.error - shot.rounding) * Math.min(1, rate ** row)) : NaN;
    return (row < shadow.length && fromShadow(row, floor)) || measure(row, roots[row]);
  });
  return { distances, shadow };
}

/** |R(z)|. */
function amplification(method: RungeKutta, { re, im }: Eigenvalue): number {
  const { numerator, denominator } = stabilityFunction(method);
  const size = (coefficients: readonly Dd[]): number =>
    Math.hypot(...coefficients.reduceRight(([a, b], { hi }) => [a * re - b * im + hi, a * im + b * re], [0, 0]));
  return size(numerator) / size(denominator);
}

/** What linear theory says of the step from one row to the next. */
export interface Forecast {
  /** The largest |R(hλ)| over the eigenvalues of g_y/ε. */
  readonly factor: number;
  /** The natural logarithm of the exact flow's factor. */
  readonly flow: number;
  /** ε/h, with ε measured as the relaxation time. */
  readonly smallness: number;
}

/** For the steps from the start on, as far as the distances are consecutive and have a branch under them. */
export function forecasts({ setup, form }: Context, method: RungeKutta, distances: readonly Distance[]): Forecast[] {
  const steps: Forecast[] = [];
  for (let n = 0; distances[n + 1]?.step === n + 1; n++) {
    const [from, to] = [distances[n].root, distances[n + 1].root];
    if (!from || !to) break;
    const h = stepAt(setup.grid, n).hi;
    const spectrum = fastSpectrum(form.quick, to);
    steps.push({
      factor: Math.max(...spectrum.map(({ re, im }) => amplification(method, { re: h * re, im: h * im }))),
      flow: h * Math.max(...spectrum.map(({ re }) => re)),
      smallness: Math.max(relaxationTime(form.quick, from), relaxationTime(form.quick, to)) / h,
    });
  }
  return steps;
}

/** How many of the first distances are consecutive and above their floor. */
export function clearRows(distances: readonly Distance[]): number {
  const first = distances.findIndex(({ step, size, floor }, n) => step !== n || !(size > 3 * floor));
  return first < 0 ? distances.length : first;
}
