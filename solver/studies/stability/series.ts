/** Repeats the measurement as the steps and ε shrink: the theory's constants must depend on neither. */
import { ComputationError, InputError, located } from '../../input/errors';
import { LIMITS } from '../../input/limits';
import { evaluateQuantity } from '../../problem/constant';
import { formatNumber } from '../../report/format';
import { refineGrid } from '../../steps/schedule';
import type { Progress } from '../kind';
import { extent, range } from '../common/collections';
import { portion, prepareRun } from '../common/setup';
import { DEFAULT_LEVELS, type StabilityStudy } from './schema';
import { sampleSolution, type Solution } from './solution';
import { subjectOf, type Subject } from './subject';
import { runTrial, type Constants, type Trial } from './trial';

/** Each list holds the study's own trial, and goes from large to small. */
export interface Series {
  readonly bySteps: readonly Constants[];
  readonly byEps: readonly Constants[];
}

/** Unless the study asks for them, no levels are added beyond this many steps. */
const MOST_DEFAULT_STEPS = 1_000_000;

export function levelsOf({ levels }: StabilityStudy, { grid }: Subject): number {
  const within = (steps: number): number => Math.max(1 + Math.floor(Math.log2(steps / grid.count)), 1);
  if (levels === undefined) return Math.min(DEFAULT_LEVELS, within(MOST_DEFAULT_STEPS));
  if (levels <= within(LIMITS.steps)) return levels;
  const reason = `the finest level would have more than ${LIMITS.steps} steps; take at most ${within(LIMITS.steps)} levels`;
  throw new InputError(reason, { field: 'levels' });
}

/** The values of ε besides the problem's own. */
export function epsilonsOf({ epsilons }: StabilityStudy, { model, eps, ratios }: Subject): number[] {
  if (Number.isNaN(eps)) {
    if (epsilons?.length) throw new InputError('the problem has no fast variable', { field: 'epsilons' });
    return [];
  }
  const [shortest] = extent(ratios.steps);
  const factors = 1000 * eps <= shortest ? [100, 0.01] : [0.1, 0.01];
  const values = epsilons?.map((quantity, i) =>
    located({ field: `epsilons[${i}]` }, () => {
      const value = evaluateQuantity(quantity, model).hi;
      if (!(value > 0)) throw new InputError('ε must be positive');
      return value;
    }),
  );
  return [...new Set(values ?? factors.map((factor) => Number((factor * eps).toPrecision(15))))].filter(
    (v) => v !== eps,
  );
}

export function acrossSteps(own: Trial, solution: Solution, levels: number, progress: Progress): Constants[] {
  const share = (level: number): number => (2 ** level - 2) / (2 ** levels - 2);
  return range(levels).map((level) => {
    if (level === 0) return own.constants;
    const subject = subjectOf({ ...own.subject, grid: refineGrid(own.subject.grid, 2 ** level) });
    return runTrial(subject, solution, portion(progress, share(level), share(level + 1))).constants;
  });
}

/** The steps stay those of the study. A value at which the problem cannot be solved is left out, with a warning. */
export function acrossEps(
  study: StabilityStudy,
  own: Trial,
  epsilons: readonly number[],
  progress: Progress,
): Constants[] {
  const { model, grid, warnings } = own.subject;
  const others = epsilons.flatMap((eps, i) => {
    const part = portion(progress, i / epsilons.length, (i + 1) / epsilons.length);
    const params = { ...study.params, [model.problem.params[model.problem.smallParam ?? 0].name]: eps };
    try {
      const subject = subjectOf({ ...prepareRun({ ...study, params, steps: { count: own.subject.k } }), grid });
      const solution = sampleSolution(subject, 1, portion(part, 0, 0.5));
      if (solution.truth.failure) throw new ComputationError(solution.truth.failure);
      return [runTrial(subject, solution, portion(part, 0.5, 1)).constants];
    } catch (error) {
      if (!(error instanceof InputError || error instanceof ComputationError)) throw error;
      warnings.push(`ε = ${formatNumber(eps)} is left out of the comparison: ${error.message}.`);
      return [];
    }
  });
  return [own.constants, ...others].sort((a, b) => b.eps - a.eps);
}
