/** Joins the runs of a comparison or sweep into one result. */
import type { Figure } from '../report/figure';
import { makeResult, type Check, type CheckStatus, type Result } from '../report/result';
import type { VariantResult } from './kind';
import { kindOf } from './kinds';
import { overlayFigures } from './overlay';
import type { Study } from './schema';
import { groupBy } from './common/collections';
import { sweepSummary } from './sweep';

type Run = VariantResult<Study>;

const STATUS_WORDS: Record<CheckStatus, string> = {
  fails: 'Fails',
  holds: 'Holds',
  inconclusive: 'Inconclusive',
  'not-applicable': 'Not applicable',
};
const BY_WEIGHT = Object.keys(STATUS_WORDS) as CheckStatus[];

function listLabels(runs: readonly Run[]): string {
  const labels = runs.map(({ label, series }) => (series && label !== series ? label.slice(series.length + 2) : label));
  return (labels.length > 4 ? [labels[0], `… ${labels[labels.length - 1]} (${labels.length} runs)`] : labels).join(
    ', ',
  );
}

/** One check for all the values of a sweep. It fails if any does, and quotes a run of the deciding status. */
function summarize(entries: readonly { run: Run; check: Check }[]): Check {
  const groups = BY_WEIGHT.map((status) => entries.filter(({ check }) => check.status === status)).filter(
    ({ length }) => length,
  );
  const { run, check } = groups[0][groups[0].length - 1];
  const title = run.series ? `${run.series}: ${check.title}` : check.title;
  if (entries.every((entry) => entry.check.message === check.message)) return { ...check, title };
  const tally = groups.map(
    (group) => `${STATUS_WORDS[group[0].check.status]} for ${listLabels(group.map((entry) => entry.run))}.`,
  );
  return { ...check, title, message: `${tally.join(' ')} With ${listLabels([run])}: ${check.message}` };
}

function mergeChecks(runs: readonly Run[]): Check[] {
  const entries = runs.flatMap((run) => run.result.checks.map((check) => ({ run, check })));
  return groupBy(entries, ({ check }) => check.id).flatMap((ofClaim) => {
    const [{ check }] = ofClaim;
    const isCommon = ofClaim.length === runs.length && ofClaim.every((entry) => entry.check.message === check.message);
    return isCommon ? [check] : groupBy(ofClaim, ({ run }) => run.series).map(summarize);
  });
}

function mergeWarnings(runs: readonly Run[]): string[] {
  const entries = runs.flatMap((run) => run.result.warnings.map((warning) => ({ run, warning })));
  return groupBy(entries, ({ warning }) => warning).map((same) => {
    const more = same.length > 1 ? ` and ${same.length - 1} more` : '';
    return same.length === runs.length ? same[0].warning : `${same[0].run.label}${more}: ${same[0].warning}`;
  });
}

/** A value or table `name` of the run `label` is called `name [label]`. */
function joinRuns(study: Study, runs: readonly Run[]): Result {
  const byLabel = <T>(part: (result: Result) => Record<string, T>): Record<string, T> =>
    Object.fromEntries(
      runs.flatMap(({ label, result }) =>
        Object.entries(part(result)).map(([name, entry]) => [`${name} [${label}]`, entry]),
      ),
    );
  const failed = runs.filter(({ result }) => result.failure);
  const more = failed.length > 1 ? ` (${failed.length - 1} more of the ${runs.length} runs failed too)` : '';
  const own = makeResult(kindOf(study.kind).combine?.(runs));
  const swept = makeResult(sweepSummary(runs));
  const formulas = runs.flatMap(({ series, result }) =>
    result.formulas.map((formula) => ({ ...formula, title: series ? `${series}: ${formula.title}` : formula.title })),
  );
  // A sweep's numbers are in its table.
  const values = Object.entries(byLabel((result) => result.values)).filter(
    ([, value]) => !runs[0].swept || typeof value !== 'number',
  );
  const overlaid = overlayFigures(runs).filter(({ id }) => !own.figures.some((figure) => figure.id === id));

  return makeResult({
    values: { ...own.values, ...Object.fromEntries(values) },
    tables: { ...own.tables, ...swept.tables, ...byLabel(({ tables }) => tables) },
    captions: { ...own.captions, ...swept.captions, ...byLabel(({ captions }) => captions) },
    checks: [...own.checks, ...mergeChecks(runs)],
    warnings: [...own.warnings, ...mergeWarnings(runs)],
    figures: [...own.figures, ...overlaid, ...swept.figures],
    formulas: [...own.formulas, ...groupBy(formulas, ({ title, tex }) => title + tex).map(([first]) => first)],
    ...(failed.length > 0 && { failure: `${failed[0].label}: ${failed[0].result.failure}${more}` }),
  });
}

export function mergeVariants(study: Study, runs: readonly Run[]): Result {
  const result = runs.length === 1 ? runs[0].result : joinRuns(study, runs);
  const rank = ({ id }: Figure): number => Number(id !== study.firstFigure);
  return { ...result, figures: [...result.figures].sort((a, b) => rank(a) - rank(b)) };
}
