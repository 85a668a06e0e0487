import { makeResult, type Result } from '../../report/result';
import type { Progress, StudyKind } from '../kind';
import { Analysis } from './analysis';
import { prepareExperiment, type Experiment } from './experiment';
import { comparePublished } from './published';
import { reportExpansion } from './report/expansion';
import { reportQuotients } from './report/quotients';
import { reportAmplification, reportDiagnosis, reportOrders } from './report/theory';
import { reportDefectCorrection, reportExtrapolation } from './report/uses';
import type { ExpansionStudy } from './schema';
import { hypotheses } from './theory/hypotheses';
import { verdictOf } from './theory/verdict';
import { usableLevels } from './uses/gain';

/** Five, or down to three where the finest grid would have more than 2¹⁵ steps. */
const defaultLevels = ({ setup }: Experiment): number =>
  Math.max(3, Math.min(5, Math.floor(16 - Math.log2(setup.grid.count))));

function include(result: Result, part: Partial<Result>): void {
  Object.assign(result.values, part.values);
  Object.assign(result.tables, part.tables);
  Object.assign(result.captions, part.captions);
  result.checks.push(...(part.checks ?? []));
  result.figures.push(...(part.figures ?? []));
  result.warnings.push(...(part.warnings ?? []));
}

/** The parts of the result in their order, each to be computed when it is called. */
function partsOf(study: ExpansionStudy, analysis: Analysis): (() => Partial<Result>)[] {
  const { experiment, diagnosis } = analysis;
  const assumed = hypotheses(experiment, analysis.expansion(0), diagnosis);
  const verdict = verdictOf(experiment, diagnosis, assumed);
  const wanted = study.levels ?? defaultLevels(experiment);
  const theory = [
    () => reportDiagnosis(analysis, verdict),
    () => reportOrders(analysis, verdict),
    () => reportAmplification(analysis),
  ];
  const withLevels = (report: typeof reportExtrapolation) => (): Partial<Result> => {
    const levels = usableLevels(experiment, wanted);
    return levels >= 2 && experiment.rows(0) > 1 ? report(analysis, verdict, levels) : {};
  };
  const shortfall = (): Partial<Result> => {
    const levels = usableLevels(experiment, wanted);
    const cause = experiment.canRefine(levels)
      ? `fails: ${experiment.level(levels).run.orbit.failure}`
      : 'would be too long';
    return levels < wanted
      ? { warnings: [`Extrapolation has ${levels} of ${wanted} levels, since the next run ${cause}.`] }
      : {};
  };
  return [
    () => reportExpansion(analysis, verdict),
    () => ({
      checks: assumed.map(({ check }) => check),
      warnings: verdict.missing ? [`${verdict.text} What can be measured is shown all the same.`] : [],
    }),
    ...(analysis.segments.length > 0 ? theory : [() => ({ values: { fullExpansion: false, verdict: verdict.text } })]),
    () => (study.quotients ? reportQuotients(experiment, verdict, wanted, study.quotients) : {}),
    withLevels(reportExtrapolation),
    withLevels(reportDefectCorrection),
    shortfall,
  ];
}

function run(study: ExpansionStudy, progress: Progress): Result {
  const experiment = prepareExperiment(study);
  const { orbit, warnings } = experiment.level(0).run;
  const failure = orbit.failure ?? experiment.truth(0).failure;
  const result = makeResult({ warnings: [...experiment.setup.warnings, ...warnings], ...(failure && { failure }) });
  progress(0.1);
  const parts = partsOf(study, new Analysis(experiment));
  parts.forEach((part, i) => {
    progress(0.3 + (0.7 * i) / parts.length);
    include(result, part());
  });

  if (study.published && Object.keys(study.published).length > 0) {
    const { table, check } = comparePublished(result, study.published);
    result.tables = { published: table, ...result.tables };
    result.captions.published = 'The printed numbers beside the computed ones.';
    result.checks.unshift(check);
  }
  // A run may lack a figure that another has, so an id that is not there is no fault.
  return result;
}

export const expansion: StudyKind<ExpansionStudy> = { run };
