import { largestMagnitude } from '../../arithmetic/vector';
import { stateColumn, timeColumn } from '../../integrate/orbit';
import { trueSolution } from '../../integrate/truth';
import { makeResult, type Result } from '../../report/result';
import type { Progress, StudyKind } from '../kind';
import { measureErrors } from '../shared/errors';
import { columnsFor } from '../shared/names';
import { choosePlane, exploreOrbits, TIME } from '../shared/phase-plane';
import { portion, prepareRun, runMethod } from '../shared/setup';
import { errorFigure, phaseFigure, solutionFigure, stepFigures } from './figures';
import type { TrajectoryStudy } from './schema';

function run(study: TrajectoryStudy, progress: Progress): Result {
  const setup = prepareRun(study);
  const { model, grid, precision, system, warnings } = setup;
  const plane = choosePlane(model, study, system.size > 1 ? [0, 1] : [TIME, 0]);
  const main = runMethod(setup, grid, portion(progress, 0, study.errors ? 0.3 : 1));
  const { orbit } = main;
  warnings.push(...main.warnings);
  const solution = { t: timeColumn(orbit), ...columnsFor(model, 'value', (v) => stateColumn(orbit, v)) };
  const result = makeResult({
    values: { steps: orbit.rows - 1, ...system.work },
    tables: { solution },
    captions: { solution: 'The state after each step.' },
    figures: [solutionFigure(model, orbit)],
    warnings,
    ...(orbit.failure && { failure: orbit.failure }),
  });

  if (study.errors) {
    const reached = { hi: grid.times.hi.subarray(0, orbit.rows), lo: grid.times.lo.subarray(0, orbit.rows) };
    const truth = trueSolution(model, reached, precision, portion(progress, 0.3, 0.7));
    const errors = measureErrors(setup, grid, main, truth, portion(progress, 0.7, 1));
    Object.assign(
      solution,
      columnsFor(model, 'error', (v) => errors.error[v]),
    );
    result.values.largestError = Math.max(...errors.error.map(largestMagnitude));
    result.values.errorFloor = Math.max(...errors.floor.map(largestMagnitude));
    result.captions.errorFloor = "Errors below this may be rounding, or the reference solution's own.";
    result.captions.solution += ` An error is numerical minus ${truth.source}.`;
    result.figures.push(errorFigure(model, orbit, errors));
    if (truth.failure) warnings.push(`The errors stop early, since ${truth.failure}.`);
  }
  if (system.size > 1 || study.orbits)
    result.figures.push(phaseFigure(model, plane, orbit, exploreOrbits(setup, study)));
  result.figures.push(...stepFigures(orbit));
  return result;
}

export const trajectory: StudyKind<TrajectoryStudy> = { run };
