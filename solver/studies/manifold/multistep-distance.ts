/** How a multistep run approaches the slow manifold, and how far from it it stays. */
import { Dd } from '../../arithmetic/dd';
import { largestMagnitude } from '../../arithmetic/vector';
import { LIMITS } from '../../input/limits';
import { stateAt, timeOf, type Orbit } from '../../integrate/orbit';
import { integrate } from '../../integrate/prescribed';
import { makeSystem } from '../../integrate/system';
import { paramValues } from '../../problem/bind';
import { timeAt, type Grid } from '../../steps/grid';
import { refineGrid } from '../../steps/schedule';
import type { Progress } from '../kind';
import { extent, range, spreadIndices } from '../common/collections';
import type { Decline } from '../common/order-check';
import { fitLine } from '../common/orders';
import { startingValues, type Setup } from '../common/setup';
import { slowFastOf, slowPointBelow, type SlowFast } from '../common/slow-fast';
import { companionProducts } from '../stability/products';
import type { Subject } from '../stability/subject';

export interface Distance {
  /** For each fast variable, the state less the slow manifold; NaN where there is none below it. */
  readonly offsets: number[];
  readonly size: number;
  /** Up to this size, it may be rounding or the manifold's own uncertainty. */
  readonly floor: number;
}

export function distanceAt({ system }: Setup, form: SlowFast, orbit: Orbit, row: number): Distance {
  const { unit } = system.arithmetic;
  const state = stateAt(orbit, row);
  const jet = slowPointBelow(form, timeOf(orbit, row), state, { tolerance: Math.max(unit / 10, 1e-31) });
  const offsets = form.fast.map((v) => (jet ? state[v].sub(jet.state[v]).hi : NaN));
  const scale = largestMagnitude(form.fast.map((v) => state[v].hi));
  const floor = 20 * unit * scale + 10 * largestMagnitude(jet?.error ?? []);
  return { offsets, size: jet ? largestMagnitude(offsets) : NaN, floor };
}

/** The decay of an offset of this relative size is followed for at most so many steps. */
const OFFSET = 1e-4;
const DECAY_STEPS = 120;

export interface Contraction {
  readonly measured: number;
  /** The offset was lost in rounding at once, so the factor is at most `measured`. */
  readonly isBound: boolean;
  /** What the linearized fast equations give on the same steps. */
  readonly linear: number;
}

/** The factor by which a step shrinks a small offset. Two runs are compared, so that the distance which remains cancels. */
export function contraction(subject: Subject, form: SlowFast, orbit: Orbit): Contraction {
  const { k, system, method, grid } = subject;
  const offset = OFFSET * (largestMagnitude(form.fast.map((v) => orbit.states.hi[v])) || 1);
  const starts = range(k).map((row) => stateAt(orbit, row).map((x, v) => (form.fast.includes(v) ? x.add(offset) : x)));
  const probe = integrate(system, method, { ...grid, count: Math.min(orbit.rows - 1, k + DECAY_STEPS) }, starts).orbit;

  const gaps: number[] = [];
  const logNorms: number[] = [];
  let isBound = false;
  for (let row = 0; row < probe.rows; row++) {
    const [own, other] = [orbit, probe].map((each) => distanceAt(subject, form, each, row));
    if (Number.isNaN(own.size + other.size)) break;
    gaps.push(largestMagnitude(own.offsets.map((value, i) => other.offsets[i] - value)));
    // The offset moves the slow variables a little, and with them the distance that remains.
    const floor = row < k ? 0 : Math.max(own.floor, 3 * OFFSET * own.size);
    const norm = Math.max(...gaps.slice(-k));
    isBound = norm <= floor && row <= 2 * k - 1;
    if (row >= k - 1 && (norm > floor || isBound)) logNorms.push(Math.log(Math.max(norm, floor)));
    if (row >= k && (norm <= floor || norm > 100 * offset)) break;
  }
  // The first k − 1 products still hold a starting value.
  const products = companionProducts(subject, { ...orbit, rows: logNorms.length + k - 1 }, () => {}).fast.decoupled;
  const rate = (logs: number[]): number => (logs.length > 1 ? Math.exp(fitLine(range(logs.length), logs).slope) : NaN);
  return { measured: rate(logNorms.slice(k - 1)), isBound, linear: rate(Array.from(products).slice(k - 1)) };
}

interface Remainder {
  readonly size: number;
  readonly noise: boolean;
}

const SAMPLES = 12;
const LEVELS = 4;

/** The largest distance in the second half of a run that starts on the manifold, at times of the study's own grid. */
function remainder(setup: Setup, form: SlowFast, grid: Grid, starts: readonly (readonly Dd[])[]): Remainder {
  const onManifold = starts.map((state, row) => slowPointBelow(form, timeAt(grid, row), state)?.state ?? state);
  const { orbit } = integrate(setup.system, setup.method, grid, onManifold);
  if (orbit.failure) return { size: NaN, noise: false };
  const { count } = setup.grid;
  const rows = spreadIndices(Math.ceil(count / 2), SAMPLES).map((back) => ((count - back) * grid.count) / count);
  const distances = rows.map((row) => distanceAt(setup, form, orbit, row));
  const [size, floor] = (['size', 'floor'] as const).map((key) => Math.max(...distances.map((each) => each[key])));
  return { size, noise: size <= floor };
}

function decline(found: readonly Remainder[], first: number, factor: number): Decline {
  return {
    x: Float64Array.from(found, (_, i) => first * factor ** i),
    y: Float64Array.from(found, ({ size }) => size),
    noise: Uint8Array.from(found, ({ noise }) => +noise),
  };
}

/** The distance that remains as the steps are halved, until it meets noise, and at three values of ε. */
export function remainders(subject: Subject, form: SlowFast, progress: Progress): Record<'bySteps' | 'byEps', Decline> {
  const { model, grid, ratios, precision, eps } = subject;
  const setup = { ...subject, perturbation: subject.perturbation.map(() => Dd.ZERO) };
  const [shortest, longest] = extent(ratios.steps);
  const levels: Remainder[] = [];
  for (let parts = 1; parts < 2 ** LEVELS && parts * grid.count <= LIMITS.steps && !levels.at(-1)?.noise; parts *= 2) {
    const fine = refineGrid(grid, parts);
    levels.push(remainder(setup, form, fine, startingValues(setup, fine)));
    progress(parts / 2 ** (LEVELS - 1));
  }

  // Larger values keep clear of rounding, if they keep clear of the steps.
  const factors = 1000 * eps <= shortest ? [16, 4, 1] : [1, 1 / 4, 1 / 16];
  const byEps = factors.map((factor) => {
    const value = (model.eps ?? Dd.ONE).mul(factor);
    const other = { ...model, eps: value, params: paramValues(model, model.problem.smallParam ?? 0, value) };
    const otherForm = factor === 1 ? undefined : slowFastOf(other, subject.initial);
    if (!otherForm) return factor === 1 ? levels[0] : { size: NaN, noise: false };
    return remainder({ ...setup, system: makeSystem(other, precision) }, otherForm, grid, startingValues(setup));
  });
  return { bySteps: decline(levels, longest, 1 / 2), byEps: decline(byEps, eps * factors[0], 1 / 4) };
}
