import { largestMagnitude } from '../../arithmetic/vector';
import { ComputationError } from '../../input/errors';
import type { Figure } from '../../report/figure';
import { makeResult, type Result } from '../../report/result';
import type { Progress, StudyKind, VariantResult } from '../kind';
import { unevenOrderWarnings } from '../method/multistep';
import { roundingWarnings } from '../method/wording';
import { overlayFigures } from '../overlay';
import { portion, prepareRun } from '../shared/setup';
import { errorChecks, growthCheck, productChecks, unlessMissing } from './claims';
import {
  boundFigure,
  growthFigure,
  LEADING_CURVES,
  productFigures,
  responseFigure,
  seriesFigures,
  stepFigures,
} from './figures';
import { growthAtZero } from './growth';
import { hypothesisChecks, missingHypotheses } from './hypotheses';
import { inspect } from './inspection';
import type { StabilityStudy } from './schema';
import { acrossEps, acrossSteps, epsilonsOf, levelsOf } from './series';
import { sampleSolution } from './solution';
import { startingErrors } from './starting-errors';
import { subjectOf } from './subject';
import { CAPTIONS, tablesOf } from './tables';
import { runTrial } from './trial';

function run(study: StabilityStudy, progress: Progress): Result {
  const subject = subjectOf(prepareRun(study));
  const { ratios, properties, order, warnings, method, k } = subject;
  const [levels, epsilons] = [levelsOf(study, subject), epsilonsOf(study, subject)];
  const solution = sampleSolution(subject, levels, portion(progress, 0, 0.25));
  const { failure } = solution.truth;
  if (failure && solution.truth.rows <= (k * solution.cells) / subject.grid.count) throw new ComputationError(failure);

  const trial = runTrial(subject, solution, portion(progress, 0.25, 0.3));
  const growth = growthAtZero(subject);
  const hypotheses = hypothesisChecks(subject, inspect(subject, solution.truth));
  const responses = startingErrors(trial, portion(progress, 0.3, 0.35));
  const series = {
    bySteps: acrossSteps(trial, solution, failure ? 1 : levels, portion(progress, 0.35, 0.7)),
    byEps: acrossEps(study, trial, failure ? [] : epsilons, portion(progress, 0.7, 1)),
  };

  warnings.push(...roundingWarnings(properties.typedDigits), ...trial.run.warnings);
  if (order < properties.order) warnings.push(...unevenOrderWarnings(method));
  // That an unstable method breaks down is a finding of this study, and no failure of it.
  if (trial.run.orbit.failure) warnings.push(`The method's run ended early: ${trial.run.orbit.failure}.`);

  const atZero = growthCheck(subject, growth);
  const linear = missingHypotheses(hypotheses.filter(({ id }) => id !== 'smooth-solution'));
  const [bound, zero] = [boundFigure(trial), growthFigure(growth)];
  const others = [...productFigures(trial), responseFigure(responses)];
  const leading = atZero.status === 'holds' ? [bound, ...others, zero] : [zero, bound, ...others];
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
    checks: [
      atZero,
      ...productChecks(trial, series).map((check) => unlessMissing(check, linear)),
      ...errorChecks(trial, series, responses).map((check) => unlessMissing(check, missingHypotheses(hypotheses))),
      ...hypotheses,
    ],
    warnings,
    figures: [...leading, ...seriesFigures(series), ...stepFigures(subject)].filter(({ layers }) => layers.length > 0),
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
  const figures = overlayFigures(thinned);
  const isUnstable = runs.some(({ result }) => result.figures[0]?.id === 'growth');
  return { figures: isUnstable ? figures.sort((a, b) => +(b.id === 'growth') - +(a.id === 'growth')) : figures };
}

export const stability: StudyKind<StabilityStudy> = { run, combine };
