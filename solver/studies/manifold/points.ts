/** The three manifolds over given slow points. */
import { dd, type Dd } from '../../arithmetic/dd';
import { toVector } from '../../arithmetic/vector';
import { InputError } from '../../input/errors';
import { stateAt, timeOf, type Orbit } from '../../integrate/orbit';
import { Reference } from '../../integrate/reference';
import { pick, replaced } from '../../integrate/roots';
import type { SmoothJet } from '../../integrate/smooth';
import { sampleReference } from '../../integrate/truth';
import type { Table } from '../../report/result';
import { stepAt, timeAt } from '../../steps/grid';
import { distanceIn, followBranch, rootBelow, type Point } from '../common/branch';
import { range } from '../common/collections';
import { columnsFor, variableNames } from '../common/names';
import { dependsOnTime } from '../common/phase-plane';
import { readNamed, type Setup } from '../common/setup';
import { slowPoint, type SlowFast } from '../common/slow-fast';
import type { DiscreteManifold, DiscretePoint } from './discrete';
import { evenHistory } from './past';
import type { ManifoldStudy } from './schema';

/** What every part of the study works with. */
export interface Context {
  readonly setup: Setup;
  readonly form: SlowFast;
  /** Missing if the method has no attractive manifold. */
  readonly discrete?: DiscreteManifold;
}

/** A slow point, with a state near the branch above it, unless the branch does not reach it. */
export interface Site extends Point {
  readonly reached: boolean;
}

export interface Measurement extends Point {
  readonly reduced?: readonly Dd[];
  readonly exact?: SmoothJet;
  readonly discrete?: DiscretePoint;
  readonly contraction: number;
}

/** The problem's own solution over the run's interval, at `count` even times for each count asked for. */
export function solutionSampler({ model, initial, grid }: Setup): (count: number) => Orbit {
  const reference = new Reference(model, model.start, initial, 1e-10);
  const length = timeAt(grid, grid.count).sub(model.start);
  return (count) =>
    sampleReference(
      reference,
      toVector(range(count).map((i) => model.start.add(length.mul(i).div(Math.max(count - 1, 1))))),
    );
}

export function sitesAlong({ quick }: SlowFast, solution: Orbit): Site[] {
  return range(solution.rows).map((row) => {
    const point = { t: timeOf(solution, row), state: stateAt(solution, row) };
    const root = rootBelow(quick, point);
    return { t: point.t, state: root ?? point.state, reached: root !== undefined };
  });
}

/** Reaches a slow point from the solution's first branch, or else from the solution's nearest point. */
export function siteAt({ quick, slow }: SlowFast, along: readonly Site[], target: Point): Site {
  const known = along.filter(({ reached }) => reached);
  const away = ({ t, state }: Point): number => distanceIn(slow, state, target.state) + Math.abs(t.hi - target.t.hi);
  const nearest = known.reduce((best, site) => (away(site) < away(best) ? site : best), known[0]);
  const state =
    known.length > 0 ? (followBranch(quick, known[0], target) ?? followBranch(quick, nearest, target)) : undefined;
  return { t: target.t, state: state ?? target.state, reached: state !== undefined };
}

/** The study's `at` points, as states whose fast variables are still those of the start. */
export function readTargets(
  { model, initial }: Setup,
  { slow }: SlowFast,
  at: NonNullable<ManifoldStudy['at']>,
): Point[] {
  const names = pick(variableNames(model), slow);
  return at.map((given, i) => {
    const [t, ...values] = readNamed(model, given, `at[${i}]`, ['t', ...names], 'slow variable');
    if (!values.every((value) => value !== undefined)) {
      throw new InputError(`the slow variable ${names[values.indexOf(undefined)]} needs a value`, {
        field: `at[${i}]`,
      });
    }
    return { t: t ?? model.start, state: replaced(initial, slow, values) };
  });
}

export function measureSite({ setup, form, discrete }: Context, site: Site, h = stepAt(setup.grid, 0)): Measurement {
  const { unit, round } = (discrete?.shooter.system ?? setup.system).arithmetic;
  const [t, state] = [round(site.t), site.state.map(round)];
  const exact = site.reached ? slowPoint(form, t, state, { tolerance: unit }) : undefined;
  const reduced = site.reached ? followReduced(form, t, state) : undefined;
  const point = exact && discrete?.through([{ t, state: exact.state }], evenHistory(h));
  return {
    t,
    state,
    reduced,
    exact,
    discrete: point,
    contraction: discrete && point ? discrete.contraction(point, h) : NaN,
  };
}

function followReduced({ reduced }: SlowFast, t: Dd, state: readonly Dd[]): Dd[] | undefined {
  return reduced.root(t, state) ?? reduced.settle(t, state);
}

/** A fast variable's offset from the slow manifold. */
export const offsetOf = (state: readonly Dd[] | undefined, { exact }: Pick<Measurement, 'exact'>, v: number): number =>
  state && exact ? state[v].sub(exact.state[v]).hi : NaN;

/** The size up to which a gap may be the error of either manifold. */
export const gapFloor = ({ exact, discrete }: Measurement): number =>
  exact && discrete ? 2 * (discrete.error + Math.max(...exact.error)) : NaN;

/** The largest gap of any fast variable. */
export const gapSize = ({ fast }: SlowFast, { exact, discrete }: Measurement): number =>
  exact && discrete ? distanceIn(fast, discrete.state, exact.state) : NaN;

export function manifoldTable(
  { model, slow, fast }: SlowFast,
  rows: readonly Measurement[],
  alongSolution: boolean,
): Table {
  const column = (entry: (row: Measurement) => number): Float64Array => Float64Array.from(rows, entry);
  const forFast = (prefix: string, entry: (row: Measurement, v: number) => number): Table =>
    columnsFor(model, prefix, (v) => column((row) => entry(row, v)), fast);
  const missing = dd(NaN);
  return {
    ...(dependsOnTime(model) ? { 'slow.t': column(({ t }) => t.hi) } : alongSolution && { t: column(({ t }) => t.hi) }),
    ...columnsFor(model, 'slow', (v) => column(({ state }) => state[v].hi), slow),
    ...forFast('reduced', ({ reduced }, v) => (reduced?.[v] ?? missing).hi),
    ...forFast('exact', ({ exact }, v) => (exact?.state[v] ?? missing).hi),
    ...forFast('discrete', ({ discrete }, v) => (discrete?.state[v] ?? missing).hi),
    ...forFast('gap', (row, v) => offsetOf(row.discrete?.state, row, v)),
    contraction: column(({ contraction }) => contraction),
    floor: column((row) => (row.discrete ? gapFloor(row) : Math.max(...(row.exact?.error ?? [NaN])))),
  };
}
