/** Holds the orders that extrapolation and defect correction gain against the theory's. */
import type { Check } from '../../../report/result';
import { judge, tryMoreDigits, type Claim } from '../../common/checks';
import { range } from '../../common/collections';
import { formatOrder } from '../../common/orders';
import type { Analysis } from '../analysis';
import { leastDamped } from '../scheme';
import { hasDiscreteLayer, layerOf } from '../segments';
import { SLACK } from '../theory/ladder';
import { settledRows } from '../theory/layer-checks';
import type { Verdict } from '../theory/verdict';
import { hasOrders, orderAt, type Gain, type Stage } from './gain';

/** The highest order that the theory promises at the end point, or why it promises none. */
function promise(analysis: Analysis, verdict: Verdict): number | string {
  const { experiment } = analysis;
  if (verdict.missing) return verdict.text;
  if (verdict.order !== undefined) return verdict.order;
  if (experiment.scheme.order > 1) return 'For the symmetric rules the theory covers the strongly stiff case only.';
  const settled = settledRows(analysis).at(-1);
  if (settled?.to !== experiment.rows(0) - 1 || settled.from > settled.to)
    return 'The discrete layer has not died by the end point.';
  // Beyond h⁴ the terms depend on h (Theorem 5.6).
  return Math.min(experiment.fullOrder, 5);
}

/**
 * The part of the error at the end point that is no power of h: what is left of the discrete layers. An oscillation is
 * a power of h but for its slow decay, on grids whose pieces have even numbers of steps.
 */
function layerFloor({ experiment, parts }: Analysis, withOwnGrid: boolean): number {
  const { scheme, span, scale } = experiment;
  const left = parts.map(({ stretch: { segment, from, to, h }, rows: [first] }) => {
    if (!first || !hasDiscreteLayer(segment)) return 0;
    const decay = leastDamped(scheme, segment.split.eigenvalues, h.hi).factor ** (to - from);
    if (scheme.order > 1)
      return 3 * (first.stiff * (withOwnGrid && (to - from) % 2 ? 1 : 1 - decay) + layerOf(segment) * decay);
    // From the fifth order on, the shift of the slow start is no power of h either (Theorem 5.6).
    const shift = segment.split.slow.basis.length ? 0.01 * scale * (segment.delta / span) ** 4 * (h.hi / span) : 0;
    return shift + (to === experiment.rows(0) - 1 ? 3 * first.stiff * decay : 0);
  });
  return Math.max(0, ...left);
}

interface Finding {
  readonly name: string;
  readonly predicted: number;
  /** At the end point, from the finest levels that show it; NaN if none do. */
  readonly measured: number;
  /** Whether the last two of three or more orders agree on a whole number, so that finer levels would hardly change it. */
  readonly isSteady: boolean;
}

/** `floors` are the sizes below which an error is left out: with the study's own grid among its levels, and without. */
function findOrder({ name, order, profiles }: Stage, row: number, most: number, floors: readonly number[]): Finding {
  const coarsest = profiles.findIndex((profile) => profile !== undefined);
  const orders = range(profiles.length - 1)
    .map((i) => orderAt(profiles[i], profiles[i + 1], row, floors[i === coarsest ? 0 : 1]))
    .filter((measured) => !Number.isNaN(measured));
  const predicted = Math.min(order, most);
  const [finest = NaN, before = finest] = orders.slice(-2).reverse();
  // Where the error passes through zero between two levels, one order is too high and the next too low.
  const measured = finest < predicted - SLACK ? Math.max(finest, (finest + before) / 2) : finest;
  return {
    name,
    predicted,
    measured,
    isSteady: orders.length > 2 && [finest, before].every((value) => Math.abs(value - Math.round(finest)) < 0.1),
  };
}

function listOrders(findings: readonly Finding[]): string {
  return `At the end point the orders are ${findings.map(({ name, measured }) => `${formatOrder(measured)} (${name})`).join(', ')}`;
}

export function checkGain(
  claim: Claim,
  analysis: Analysis,
  verdict: Verdict,
  { stages, ceiling }: Gain,
  excuse?: string,
): Check {
  const { experiment } = analysis;
  const covered = stages.filter((stage) => stage.order <= experiment.fullOrder && hasOrders(stage));
  const find = (most: number, floors: readonly number[]): Finding[] =>
    covered.map((stage) => findOrder(stage, experiment.rows(0) - 1, most, floors));
  const isSeen = ({ measured }: Finding): boolean => !Number.isNaN(measured);
  const promised = excuse ?? promise(analysis, verdict);
  if (typeof promised === 'string') {
    const seen = find(-Infinity, [0, 0]).filter(isSeen);
    return judge(claim, 'not-applicable', seen.length ? `${promised} ${listOrders(seen)}.` : promised);
  }

  const floors = [true, false].map((own) => layerFloor(analysis, own));
  const findings = find(Math.min(promised, ceiling?.order ?? Infinity), floors);
  const seen = findings.filter(isSeen);
  const unseen = findings.filter((finding) => !isSeen(finding)).map(({ name }) => name);
  const hidden = `The error of ${unseen.join(', ')} is down at the level of rounding${floors[1] > 0 ? ' or of the discrete layer' : ''}`;
  if (seen.length < 2) {
    const advice = experiment.setup.precision === 'double' ? `: ${tryMoreDigits('double')}` : '.';
    return judge(
      claim,
      'inconclusive',
      unseen.length ? hidden + advice : 'Too few of the refined runs reach the end point.',
    );
  }
  const message = [
    `${listOrders(seen)}; the theory gives ${seen.map(({ predicted }) => predicted).join(', ')}.`,
    ...(ceiling && seen.length > ceiling.order ? [ceiling.reason] : []),
    ...(unseen.length > 0 ? [`${hidden}.`] : []),
  ].join(' ');
  const short = seen.filter(({ measured, predicted }) => measured < predicted - SLACK);
  const { name, measured, predicted } = short[0] ?? seen[seen.length - 1];
  const isMild = verdict.order === undefined;
  if (short.length === 0 || (!isMild && short.some(({ isSteady }) => isSteady))) {
    return judge(claim, short.length === 0, message, { measured, predicted });
  }
  const reason = isMild
    ? `The theory keeps δ/h fixed; at a fixed δ the constants change while h passes δ, which blurs the order of ${name}.`
    : `The order of ${name} has not settled: take more steps or levels.`;
  return judge(claim, 'inconclusive', `${message} ${reason}`, { measured, predicted });
}
