/** Runs on ever finer grids, and their errors at the end point. */
import type { Dd } from '../../arithmetic/dd';
import type { Vector } from '../../arithmetic/vector';
import { located } from '../../input/errors';
import { stateAt, timeOf, type Orbit } from '../../integrate/orbit';
import type { Truth } from '../../integrate/truth';
import { stepAt, type Grid } from '../../steps/grid';
import { refineGrid } from '../../steps/schedule';
import type { Progress } from '../kind';
import { extent, range } from '../common/collections';
import { roundingFloor } from '../common/errors';
import type { Decline } from '../common/order-check';
import { portion, runMethod, type Setup } from '../common/setup';

/** A measured number, and the size up to which it may be noise. */
export interface Reading {
  readonly value: number;
  readonly floor: number;
}

export interface Level {
  readonly steps: number;
  readonly shortest: number;
  readonly longest: number;
  /** By variable. */
  readonly errors: readonly Reading[];
  /** The Euclidean norms of the error and of its backward difference quotients. */
  readonly quotients: readonly Reading[];
}

export interface Refinement {
  readonly levels: readonly Level[];
  /** The finest run. */
  readonly orbit?: Orbit;
  readonly warnings: string[];
  readonly failure?: string;
}

export const stepRange = (grid: Grid): [number, number] =>
  extent(Float64Array.from({ length: grid.count }, (_, n) => stepAt(grid, n).hi));

const UNKNOWN: Reading = { value: NaN, floor: NaN };

/** k! times the divided differences that end at the last point, for k = 0, 1, …: on even steps, ∇ᵏe/hᵏ. */
function differenceQuotients(times: readonly Dd[], errors: readonly Dd[], floors: readonly number[]): Reading[] {
  const readings: Reading[] = [];
  for (let k = 0, values = errors, noise = floors; values.length > 0; k++) {
    readings.push({ value: values[values.length - 1].hi, floor: noise[noise.length - 1] });
    const spans = values.slice(1).map((_, i) => times[i + k + 1].sub(times[i]).div(k + 1));
    [values, noise] = [
      spans.map((span, i) => values[i + 1].sub(values[i]).div(span)),
      spans.map((span, i) => (noise[i + 1] + noise[i]) / span.hi),
    ];
  }
  return readings;
}

function readLevel(grid: Grid, orbit: Orbit, floor: Float64Array[], truth: Truth, quotients: number): Level {
  const first = orbit.rows - truth.rows;
  const rows = range(truth.rows);
  const times = rows.map((i) => timeOf(truth, i));
  const byVariable = range(orbit.size).map((v) =>
    differenceQuotients(
      times,
      rows.map((i) => stateAt(orbit, first + i)[v].sub(stateAt(truth, i)[v])),
      rows.map((i) => floor[v][first + i] + truth.error[i * orbit.size + v]),
    ),
  );
  const norm = (k: number): Reading => {
    const entries = byVariable.map((readings) => readings[k] ?? UNKNOWN);
    return {
      value: Math.hypot(...entries.map(({ value }) => value)),
      floor: Math.hypot(...entries.map((entry) => entry.floor)),
    };
  };
  const [shortest, longest] = stepRange(grid);
  return {
    steps: grid.count,
    shortest,
    longest,
    errors: byVariable.map(([error]) => error),
    quotients: range(quotients + 1).map(norm),
  };
}

/** A level whose run fails has empty errors, and the finer ones still run. */
export function refine(
  setup: Setup,
  plan: { readonly levels: number; readonly quotients: number },
  truthAt: (times: Vector) => Truth,
  progress: Progress,
): Refinement {
  const finest = located({ field: 'levels' }, () => refineGrid(setup.grid, 2 ** (plan.levels - 1)));
  const levels: Level[] = [];
  const warnings = new Set<string>();
  let [orbit, failure]: [Orbit?, string?] = [];
  for (let level = 0; level < plan.levels; level++) {
    const grid = level === plan.levels - 1 ? finest : refineGrid(setup.grid, 2 ** level);
    const share = portion(progress, 2 ** (level - plan.levels), 2 ** (level + 1 - plan.levels));
    const run = runMethod(setup, grid, portion(share, 0, 0.5));
    const first = Math.max(0, grid.count - plan.quotients);
    const truth = run.orbit.failure
      ? undefined
      : truthAt({ hi: grid.times.hi.slice(first), lo: grid.times.lo.slice(first) });
    if (level === plan.levels - 1 || warnings.size === 0) run.warnings.forEach((warning) => warnings.add(warning));
    if (truth && !truth.failure) {
      orbit = run.orbit;
      levels.push(
        readLevel(grid, orbit, roundingFloor(setup, grid, run, portion(share, 0.5, 1)), truth, plan.quotients),
      );
      continue;
    }
    failure ??= truth?.failure ?? `at level ${level + 1}, ${run.orbit.failure}`;
    const [shortest, longest] = stepRange(grid);
    const unknown = (count: number): Reading[] => range(count).map(() => UNKNOWN);
    levels.push({
      steps: grid.count,
      shortest,
      longest,
      errors: unknown(run.orbit.size),
      quotients: unknown(plan.quotients + 1),
    });
    if (truth) break;
  }
  return { levels, orbit, warnings: [...warnings], failure };
}

export function declineOf(levels: readonly Level[], read: (level: Level) => Reading): Decline {
  const readings = levels.map(read);
  return {
    x: Float64Array.from(levels, ({ longest }) => longest),
    y: Float64Array.from(readings, ({ value }) => value),
    noise: Uint8Array.from(readings, ({ value, floor }) => Number(Math.abs(value) <= floor)),
  };
}

/** The Euclidean norm of the error in some of the variables. */
export function groupDecline(levels: readonly Level[], variables: readonly number[]): Decline {
  const norm = (level: Level, key: keyof Reading): number => Math.hypot(...variables.map((v) => level.errors[v][key]));
  return declineOf(levels, (level) => ({ value: norm(level, 'value'), floor: norm(level, 'floor') }));
}
