import type { Dd } from '../../arithmetic/dd';
import { zeros } from '../../arithmetic/vector';
import { InputError, located } from '../../input/errors';
import { solveAdaptive, type AdaptiveRun } from '../../integrate/adaptive';
import { readTolerance } from '../../integrate/adaptive/tolerance';
import { differenceColumn, stateAt, stateColumn, timeColumn, timeOf, type Orbit } from '../../integrate/orbit';
import { arithmeticOf } from '../../integrate/system';
import type { Truth } from '../../integrate/truth';
import { resolveMethod } from '../../methods/resolve';
import { evaluateQuantity } from '../../problem/constant';
import type { Model } from '../../problem/problem';
import { formatNumber } from '../../report/format';
import type { AdaptiveSpec } from '../../steps/spec';
import type { Progress } from '../kind';
import { range } from '../common/collections';
import type { Errors } from '../common/errors';
import { withSource } from '../common/model';
import { exploreOrbits } from '../common/phase-plane';
import { prepareProblem, readPerturbation } from '../common/setup';
import type { TrajectoryStudy } from './schema';
import { adaptiveStepFigures } from './step-figures';
import type { Traced } from './traced';

/** About this many points make a curve look smooth. */
const CURVE_POINTS = 4000;

function readOutputTimes({ outputTimes: given }: TrajectoryStudy, model: Model): Dd[] | undefined {
  const { start, end } = model;
  if (!given) return undefined;
  if ('count' in given) return range(given.count + 1).map((i) => start.add(end.sub(start).mul(i).div(given.count)));
  const times = given.map((time, i) => located({ field: `outputTimes[${i}]` }, () => evaluateQuantity(time, model)));
  times.forEach(({ hi }, i) => {
    const place = { field: `outputTimes[${i}]` };
    if (hi < start.hi || hi > end.hi) {
      throw new InputError(`${formatNumber(hi, 10)} lies outside the interval ${start.hi} .. ${end.hi}`, place);
    }
    if (i > 0 && hi <= times[i - 1].hi) throw new InputError('the times must increase', place);
  });
  return times;
}

/** The rows at those of the times that the orbit reached. */
function rowsAt({ rows, times }: Orbit, wanted: readonly Dd[]): number[] {
  let row = 0;
  return wanted.flatMap(({ hi }) => {
    while (row < rows && times.hi[row] < hi) row++;
    return row < rows ? row : [];
  });
}

/** The orbit with points from the dense output between its rows. */
function filledIn({ orbit, dense }: AdaptiveRun): Orbit | undefined {
  const { size } = orbit;
  const parts = Math.min(64, Math.max(4, Math.ceil(CURVE_POINTS / orbit.rows)));
  if (!dense) return undefined;
  const rows = (orbit.rows - 1) * parts + 1;
  const [times, states] = [zeros(rows), zeros(rows * size)];
  times.hi[0] = orbit.times.hi[0];
  states.hi.set(orbit.states.hi.subarray(0, size));
  for (let at = 1; at < rows; at++) {
    const row = Math.ceil(at / parts);
    const share = at / parts - (row - 1);
    const [from, to] = [orbit.times.hi[row - 1], orbit.times.hi[row]];
    times.hi[at] = Math.max(from, to - (1 - share) * (to - from));
    for (let v = 0; v < size; v++) states.hi[at * size + v] = dense(row, share, v);
  }
  return { rows, size, times, states };
}

function errorsOf(orbit: Orbit, truth: Truth, unit: number): Errors {
  const variables = range(orbit.size);
  return {
    error: variables.map((v) => differenceColumn(orbit, truth, v)),
    floor: variables.map((v) =>
      stateColumn(orbit, v).map(
        (value, row) => 2 * unit * Math.abs(value) * Math.sqrt(row + 4) + truth.error[row * orbit.size + v],
      ),
    ),
  };
}

export function traceAdaptive(study: TrajectoryStudy, steps: AdaptiveSpec, progress: Progress): Traced {
  const setup = prepareProblem(study);
  const { model, precision, warnings } = setup;
  const method = resolveMethod(study.method);
  const options = { ...readTolerance(steps, model), precision };
  const stops = readOutputTimes(study, model);
  const initial = readPerturbation(model, study).map((offset, v) => setup.initial[v].add(offset));
  const run = withSource(study, () =>
    solveAdaptive(model, method, { ...options, initial, stops, dense: true, progress }),
  );
  const { orbit } = run;
  warnings.push(...run.warnings);
  if (study.start !== undefined && method.family === 'multistep') {
    warnings.push('With tolerances, a multistep method is started by Radau IIA (3 stages); "start" has no effect.');
  }

  const stepsBeside = (flow: Orbit, i: number): Orbit => {
    const from = { ...model, start: timeOf(flow, 0) };
    const beside = solveAdaptive(from, method, { ...options, initial: stateAt(flow, 0) }).orbit;
    if (beside.failure && !flow.failure) warnings.push(`Orbit ${i + 1} stops early: ${beside.failure}.`);
    return beside;
  };
  return {
    setup,
    orbit,
    smooth: filledIn(run),
    outputRows: stops && rowsAt(orbit, stops),
    work: { ...run.work },
    stepTable: { t: timeColumn(orbit).slice(1), h: run.stepSizes.slice(1), order: run.orders.slice(1) },
    stepFigures: adaptiveStepFigures(run),
    errors: (truth) => errorsOf(orbit, truth, arithmeticOf(precision).unit),
    explore: () =>
      exploreOrbits(setup, study).map(({ flow }, i) => ({
        flow,
        steps: flow.rows > 1 ? stepsBeside(flow, i) : undefined,
      })),
  };
}
