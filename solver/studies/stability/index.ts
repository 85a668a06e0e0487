import { largestMagnitude } from '../../arithmetic/vector';
import { ComputationError } from '../../input/errors';
import type { Figure } from '../../report/figure';
import { formatNumber } from '../../report/format';
import { makeResult, type Check, type Result } from '../../report/result';
import type { Progress, StudyKind, VariantResult } from '../kind';
import { unevenOrderWarnings } from '../method/multistep';
import { roundingWarnings } from '../method/wording';
import { overlayFigures } from '../overlay';
import { portion, prepareRun } from '../common/setup';
import { boundCheck, productChecks, startCheck, unlessMissing } from './claims';
import { boundFigure, growthFigure, LEADING_CURVES, productFigures, responseFigure, seriesFigures } from './figures';
import { growthAtZero } from './growth';
import { hypothesisChecks, missingHypotheses } from './hypotheses';
import { inspect, type Inspection } from './inspection';
import { growthCheck, stiffGrowthCheck } from './instability';
import type { StabilityStudy } from './schema';
import { acrossEps, acrossSteps, epsilonsOf, levelsOf, type Series } from './series';
import { sampleSolution } from './solution';
import { startingErrors, type Responses } from './starting-errors';
import { stepFigures } from './step-figures';
import { subjectOf } from './subject';
import { CAPTIONS, tablesOf } from './tables';
import { runTrial, type Trial } from './trial';

/** The claims, and then the hypotheses that they rest on. */
function theoryChecks(trial: Trial, series: Series, responses: Responses, inspection: Inspection): Check[] {
  const hypotheses = hypothesisChecks(trial.subject, inspection);
  const linear = missingHypotheses(hypotheses.filter(({ id }) => id !== 'smooth-solution'));
  return [
    unlessMissing(boundCheck(trial, series), missingHypotheses(hypotheses)),
    ...[...productChecks(trial, series), ...startCheck(trial, responses)].map((check) => unlessMissing(check, linear)),
    ...hypotheses,
  ];
}

/** If errors were seen to grow, the figure that shows it comes first. */
function troubleFirst(figures: readonly Figure[], checks: readonly Check[]): Figure[] {
  const grows = (id: string): boolean => checks.some((check) => check.id === id && check.status === 'fails');
  const first = grows('growth') ? 'growth' : grows('stiff-growth') && 'fast-products';
  return figures.filter(({ layers }) => layers.length > 0).sort((a, b) => +(b.id === first) - +(a.id === first));
}

function run(study: StabilityStudy, progress: Progress): Result {
  const subject = subjectOf(prepareRun(study));
  const { ratios, properties, order, warnings, method, k } = subject;
  const [levels, epsilons] = [levelsOf(study, subject), epsilonsOf(study, subject)];
  const solution = sampleSolution(subject, levels, portion(progress, 0, 0.25));
  const { failure } = solution.truth;
  if (failure && solution.truth.rows <= (k * solution.cells) / subject.grid.count) throw new ComputationError(failure);

  const trial = runTrial(subject, solution, portion(progress, 0.25, 0.3));
  const growth = growthAtZero(subject);
  const inspection = inspect(trial, solution.truth);
  const responses = startingErrors(trial, portion(progress, 0.3, 0.35));
  const series = {
    bySteps: acrossSteps(trial, solution, failure ? 1 : levels, portion(progress, 0.35, 0.7)),
    byEps: acrossEps(study, trial, failure ? [] : epsilons, portion(progress, 0.7, 1)),
  };

  warnings.push(...roundingWarnings(properties.typedDigits), ...trial.run.warnings);
  if (order < properties.order) warnings.push(...unevenOrderWarnings(method));
  if (inspection.singularAt !== undefined)
    warnings.push(`The products end at t = ${formatNumber(inspection.singularAt)}, where the Jacobian is not finite.`);
  // That an unstable method breaks down is a finding of this study, and no failure of it.
  if (trial.run.orbit.failure) warnings.push(`The method's run ended early: ${trial.run.orbit.failure}.`);

  const measured = [growthCheck(subject, growth), ...stiffGrowthCheck(trial, inspection)];
  const figures = [boundFigure(trial), ...productFigures(trial), responseFigure(responses), growthFigure(growth)];
  const { gamma, slowConstant, fastConstant, constant } = trial.constants;
  const fitted = Object.entries({ gamma, slowConstant, fastConstant, constant });
  return makeResult({
    values: {
      maxRatio: ratios.maxRatio,
      sigma: properties.sigma,
      factor: ratios.factor,
      growth: largestMagnitude(growth.fromStart),
      growthToEnd: largestMagnitude(growth.toEnd),
      order,
      ...Object.fromEntries(fitted.filter(([, value]) => !Number.isNaN(value))),
    },
    tables: tablesOf(trial, growth, series, responses),
    checks: [...measured, ...theoryChecks(trial, series, responses, inspection)],
    warnings,
    figures: troubleFirst([...figures, ...seriesFigures(series), ...stepFigures(subject)], measured),
    captions: { ...CAPTIONS },
    ...(failure && { failure }),
  });
}

/** Several runs in one figure leave room for one curve of each, and its guide. */
function leadingCurve(figure: Figure): Figure {
  const layers = figure.layers.filter(
    ({ type, name = '', color }) => type !== 'curve' || color === 'ink' || LEADING_CURVES.includes(name),
  );
  const kept = layers.find(({ name = '' }) => LEADING_CURVES.includes(name));
  if (!kept) return figure;
  const guides = layers.some(({ color }) => color === 'ink') ? ' Its bound is dotted.' : '';
  return { ...figure, layers, caption: `The curve "${kept.name}" of each run.${guides}` };
}

function combine(runs: readonly VariantResult<StabilityStudy>[]): Partial<Result> {
  const thinned = runs.map((one) => ({
    ...one,
    result: { ...one.result, figures: one.result.figures.map(leadingCurve) },
  }));
  return {
    figures: troubleFirst(
      overlayFigures(thinned),
      runs.flatMap(({ result }) => result.checks),
    ),
  };
}

export const stability: StudyKind<StabilityStudy> = { run, combine };
