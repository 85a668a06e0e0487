/** The claims of Thalhammer's theory, held against what was measured. */
import { formatNumber } from '../../report/format';
import type { Check, CheckStatus } from '../../report/result';
import { judge, tryMoreDigits, type Claim } from '../common/checks';
import { fitOrder, formatOrder } from '../common/orders';
import type { Series } from './series';
import type { Responses } from './starting-errors';
import type { Constants, Trial } from './trial';

// prettier-ignore
const CLAIMS = {
  'slow-products': ['Slow data stay bounded', 'Products of companion matrices along the solution are bounded on slow data, whatever ε and the steps (Theorem 3.3).'],
  'fast-decay': ['Decoupled fast data decay like γⁿ', 'Without coupling to the slow variables, products on fast data shrink by a factor γ < 1 a step (Lemmas 3.1 and 3.2).'],
  'fast-products': ['Fast data decay like h + γⁿ', 'With coupling, a share of order h passes into the slow variables and stays (Theorem 3.3).'],
  'bdf-damping': ['BDF damps fast data like ε', 'After its first k steps, BDF leaves only O(ε/h) of fast data, and in the end O(ε) (estimate 3.15).'],
  'error-bound': ['The error obeys its bound', 'The error is at most C times the sum of four terms, with a C that depends on neither ε nor the steps (Theorem 4.1).'],
  'starting-errors': ['Fast starting errors die', 'An error in the fast starting values shrinks like h + γⁿ, while one in the slow values is carried along (Theorem 4.1).'],
} as const;

const claim = (id: keyof typeof CLAIMS): Claim => ({ id, title: CLAIMS[id][0], meaning: CLAIMS[id][1] });

/** The hypotheses are sufficient, not necessary: without one of them, a claim is neither confirmed nor refuted. */
export function unlessMissing(check: Check, missing: readonly string[]): Check {
  if (missing.length === 0 || check.status === 'not-applicable') return check;
  return {
    ...check,
    status: 'not-applicable',
    message: `Not guaranteed: the theory needs ${missing.join(', ')}. ${check.message}`,
  };
}

type Name = 'slowConstant' | 'fastConstant' | 'constant';

/** A constant has settled if it has not grown much or has stopped growing, and runs away if it still grows fast. */
function trendOf(trials: readonly Constants[], name: Name): { status: CheckStatus; values: number[] } {
  const values = trials.filter((trial) => trial.covered && !Number.isNaN(trial[name])).map((trial) => trial[name]);
  if (values.includes(Infinity)) return { status: 'fails', values };
  if (values.length < 2) return { status: 'not-applicable', values };
  const gains = values.slice(1).map((value, i) => value / values[i]);
  if (Math.max(...values) <= 2.5 * values[0] || gains[gains.length - 1] <= 1.25) return { status: 'holds', values };
  return { status: gains.length > 1 && gains.slice(-2).every((gain) => gain > 1.7) ? 'fails' : 'inconclusive', values };
}

function staysPut(id: keyof typeof CLAIMS, name: Name, opening: string, own: Constants, series: Series): Check {
  const trends = [trendOf(series.bySteps, name), trendOf(series.byEps, name)];
  const clauses = trends.flatMap(({ values }, i) =>
    values.length < 2
      ? []
      : [`${values.map((value) => formatNumber(value)).join(' → ')} as ${i ? 'ε shrinks' : 'the steps are halved'}`],
  );
  const status = (['fails', 'inconclusive', 'holds'] as const).find((s) => trends.some((trend) => trend.status === s));
  const course =
    clauses.length > 0
      ? ` It goes ${clauses.join(', and ')}.`
      : ' No other ε or level with h ≥ ε gave a value to compare.';
  return judge(claim(id), status ?? 'inconclusive', `${opening} ${formatNumber(own[name])}.${course}`, {
    measured: own[name],
  });
}

function decayCheck({ constants: { gamma }, subject }: Trial): Check {
  const { sigma } = subject.properties;
  if (Number.isNaN(gamma))
    return judge(claim('fast-decay'), 'inconclusive', `Fitting γ needs at least ${3 * subject.k - 1} steps.`);
  const digits = Math.abs(gamma - 1) < 1e-3 ? 8 : 3;
  const message = `The fitted γ is ${formatNumber(gamma, digits)}; on even steps it tends to σ = ${formatNumber(sigma)} as h/ε grows.`;
  return judge(claim('fast-decay'), gamma < 1, message, { measured: gamma, predicted: sigma });
}

function dampingCheck({ subject }: Trial, { byEps }: Series): Check {
  const trials = byEps.filter(({ covered }) => covered);
  const [peak, rest] = (['fastPeak', 'fastRest'] as const).map((name) => {
    const norms = trials.map((trial) => trial[name]);
    return fitOrder(
      trials.map(({ eps }) => eps),
      norms,
      undefined,
      2,
    )?.order;
  });
  const atEnd = rest === undefined ? '' : `, and ${formatOrder(rest)} at the end`;
  const message =
    peak === undefined
      ? `The order in ε needs two values of ε with h ≥ ε, and at least ${2 * subject.k - 1} steps.`
      : `The norm on fast data has order ${formatOrder(peak)} in ε at its peak${atEnd}; for BDF both orders are at least 1.`;
  const figures = { measured: peak, predicted: 1 };
  if (!subject.properties.backwardDifference) {
    return judge(claim('bdf-damping'), 'not-applicable', `The method is not BDF. ${message}`, figures);
  }
  if (peak === undefined) return judge(claim('bdf-damping'), 'inconclusive', message);
  if (Math.min(peak, rest ?? 1) > 0.8) return judge(claim('bdf-damping'), 'holds', message, figures);
  // ε/h shows as a power of ε only once it is small.
  const isStiff = trials[trials.length - 2].fastPeak < 0.01;
  return judge(
    claim('bdf-damping'),
    isStiff ? 'fails' : 'inconclusive',
    message + (isStiff ? '' : ' Try smaller ε.'),
    figures,
  );
}

export function boundCheck({ constants, run, subject }: Trial, series: Series): Check {
  if (run.orbit.failure)
    return judge(claim('error-bound'), 'inconclusive', `The run ended early: ${run.orbit.failure}.`);
  if (!Number.isNaN(constants.constant))
    return staysPut('error-bound', 'constant', 'The smallest C that fits is', constants, series);
  return judge(
    claim('error-bound'),
    'inconclusive',
    `Every error is at the rounding floor; ${tryMoreDigits(subject.precision)}`,
  );
}

export function startCheck({ constants, weight, subject }: Trial, { slow, fast }: Responses): Check[] {
  if (!fast) return [];
  const last = fast.size.length - 1;
  const measured = fast.size[last];
  if (last < subject.grid.count || Number.isNaN(measured))
    return [judge(claim('starting-errors'), 'inconclusive', 'A run ended early.')];
  const predicted = constants.fastConstant * weight(last - subject.k + 1);
  const share = fast.noise[last] ? 'nothing but rounding' : formatNumber(measured);
  const others = slow ? ` Of one in the slow values, ${formatNumber(slow.size[last])} is left.` : '';
  const message = `Of a unit error in the fast starting values, ${share} is left at the end, and C(h + γⁿ) = ${formatNumber(predicted)}.${others}`;
  const fits = fast.noise[last] || measured <= 1.1 * predicted;
  const status = !fits ? 'fails' : measured < 0.5 ? 'holds' : 'inconclusive';
  return [judge(claim('starting-errors'), status, message, { measured, predicted })];
}

/** The claims about the linearized problem. */
export function productChecks(trial: Trial, series: Series): Check[] {
  const { constants, subject } = trial;
  const slow = staysPut('slow-products', 'slowConstant', 'The largest norm on slow data is', constants, series);
  const fast = staysPut(
    'fast-products',
    'fastConstant',
    'The smallest C with a norm of at most C(h + γⁿ) is',
    constants,
    series,
  );
  return [
    ...(subject.slow.length > 0 ? [slow] : []),
    ...(subject.fast.length > 0 ? [decayCheck(trial), fast, dampingCheck(trial, series)] : []),
  ];
}
