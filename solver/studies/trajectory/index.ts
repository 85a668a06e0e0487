import { largestMagnitude } from '../../arithmetic/vector';
import { stateColumn, timeColumn } from '../../integrate/orbit';
import { trueSolution } from '../../integrate/truth';
import { makeResult, type Result, type Table } from '../../report/result';
import { isAdaptive } from '../../steps/spec';
import type { Progress, StudyKind } from '../kind';
import { columnsFor } from '../common/names';
import { choosePlane, TIME } from '../common/phase-plane';
import { portion, prepareProblem } from '../common/setup';
import { traceAdaptive } from './adaptive';
import { errorFigure, phaseFigure, solutionFigure } from './figures';
import { tracePrescribed } from './prescribed';
import type { TrajectoryStudy } from './schema';
import type { Traced } from './traced';

function addErrors(result: Result, { setup, orbit, errors: measure }: Traced, progress: Progress): void {
  const { model, precision } = setup;
  const reached = { hi: orbit.times.hi.subarray(0, orbit.rows), lo: orbit.times.lo.subarray(0, orbit.rows) };
  const truth = trueSolution(model, reached, precision, portion(progress, 0, 0.6));
  const errors = measure(truth, portion(progress, 0.6, 1));
  result.tables.solution = { ...result.tables.solution, ...columnsFor(model, 'error', (v) => errors.error[v]) };
  result.values.largestError = Math.max(...errors.error.map(largestMagnitude));
  result.values.errorFloor = Math.max(...errors.floor.map(largestMagnitude));
  result.captions.errorFloor = "Errors below this may be rounding, or the reference solution's own.";
  result.captions.solution += ` An error is numerical minus ${truth.source}.`;
  result.figures.push(errorFigure(model, orbit, errors));
  if (truth.failure) result.warnings.push(`The errors stop early, since ${truth.failure}.`);
}

const pickRows = (table: Table, rows: readonly number[]): Table =>
  Object.fromEntries(Object.entries(table).map(([name, all]) => [name, Float64Array.from(rows, (row) => all[row])]));

function run(study: TrajectoryStudy, progress: Progress): Result {
  const { model, initial } = prepareProblem(study);
  const plane = choosePlane(model, study, initial.length > 1 ? [0, 1] : [TIME, 0]);
  const stepping = portion(progress, 0, study.errors ? 0.3 : 1);
  const traced = isAdaptive(study.steps)
    ? traceAdaptive(study, study.steps, stepping)
    : tracePrescribed(study, stepping);
  const { orbit, smooth, outputRows, stepTable } = traced;
  const result = makeResult({
    values: traced.work,
    tables: { solution: { t: timeColumn(orbit), ...columnsFor(model, 'value', (v) => stateColumn(orbit, v)) } },
    captions: { solution: 'The state after each step.' },
    figures: [solutionFigure(model, orbit, smooth)],
    warnings: traced.setup.warnings,
    ...(orbit.failure && { failure: orbit.failure }),
  });

  if (study.errors) addErrors(result, traced, portion(progress, 0.3, 1));
  if (outputRows) {
    result.tables.output = pickRows(result.tables.solution, outputRows);
    result.captions.output = 'The state at the output times. The solver stepped to each, so none is interpolated.';
  }
  if (stepTable) {
    result.tables.accepted = stepTable;
    result.captions.accepted = 'Each accepted step: where it ends, its size and its order.';
  }
  if (orbit.size > 1 || study.orbits) result.figures.push(phaseFigure(model, plane, orbit, traced.explore(), smooth));
  result.figures.push(...traced.stepFigures);
  return result;
}

export const trajectory: StudyKind<TrajectoryStudy> = { run };
