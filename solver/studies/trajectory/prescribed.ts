import { InputError } from '../../input/errors';
import type { Progress } from '../kind';
import { measureErrors } from '../common/errors';
import { exploreOrbits } from '../common/phase-plane';
import { prepareRun, runMethod } from '../common/setup';
import type { TrajectoryStudy } from './schema';
import { prescribedStepFigures } from './step-figures';
import type { Traced } from './traced';

export function tracePrescribed(study: TrajectoryStudy, progress: Progress): Traced {
  if (study.outputTimes) {
    throw new InputError('prescribed steps are never altered to meet output times; give "rtol" as the steps', {
      field: 'outputTimes',
    });
  }
  const setup = prepareRun(study);
  const run = runMethod(setup, setup.grid, progress);
  const { orbit } = run;
  setup.warnings.push(...run.warnings);
  return {
    setup,
    orbit,
    work: { steps: orbit.rows - 1, ...setup.system.work },
    stepFigures: prescribedStepFigures(orbit),
    errors: (truth, report) => measureErrors(setup, setup.grid, run, truth, report),
    explore: () => exploreOrbits(setup, study),
  };
}
