/** What extrapolation and defect correction have in common: stages, each meant to gain an order on the one before. */
import { addPairs } from '../../../arithmetic/pairs';
import type { Vector } from '../../../arithmetic/vector';
import type { Check, Table } from '../../../report/result';
import { judge, tryMoreDigits, type Claim } from '../../shared/checks';
import { range } from '../../shared/collections';
import { formatOrder } from '../../shared/orders';
import type { Analysis } from '../analysis';
import { rowNorms } from '../expansion';
import type { Experiment } from '../experiment';
import { finerAt } from '../parts';
import { leastDamped } from '../scheme';
import { hasDiscreteLayer, layerOf } from '../segments';
import { SLACK } from '../theory/ladder';
import { settledRows } from '../theory/layer-checks';
import type { Verdict } from '../theory/verdict';

/** The error's norm at the study's own grid points, and the size up to which it is noise. */
export interface Profile {
  readonly error: Float64Array;
  readonly floor: Float64Array;
}

export interface Stage {
  /** `column 2`, `sweep 2`. */
  readonly name: string;
  /** Where the expansion is full. */
  readonly order: number;
  /** By level. Extrapolation has none for the first few. */
  readonly profiles: readonly (Profile | undefined)[];
  /** Where the error oscillates: the second profile again, but at all rows of the grid with halved steps. */
  readonly between?: Profile;
}

export interface Gain {
  readonly stages: readonly Stage[];
  /** The largest step of each level. */
  readonly h: Float64Array;
  /** An order that the stages cannot pass here, and a sentence on why. */
  readonly ceiling?: { readonly order: number; readonly reason: string };
}

/** How many of the wanted levels reach as far as the study's own run. */
export function usableLevels(experiment: Experiment, wanted: number): number {
  const last = experiment.rows(0) - 1;
  const stop = range(wanted).findIndex(
    (level) => !experiment.canRefine(level) || experiment.level(level).run.orbit.rows <= last * 2 ** level,
  );
  return stop < 0 ? wanted : stop;
}

export function stepsOfLevels({ pieces }: Experiment, levels: number): Float64Array {
  const largest = Math.max(...pieces.map(({ h }) => h.hi));
  return Float64Array.from(range(levels), (level) => largest / 2 ** level);
}

/** `states` has `stride` rows for each of level `base`, and its rounding is `noise` times that of the run on that level. */
export function profileOf(experiment: Experiment, states: Vector, stride: number, noise: number, base = 0): Profile {
  const [truth, rows] = [experiment.truth(base), (experiment.rows(0) - 1) * 2 ** base + 1];
  const { size } = truth;
  const columns = range(size).map((v) =>
    new Float64Array(rows).map((_, row) => {
      const [at, own] = [row * stride * size + v, row * size + v];
      return addPairs(states.hi[at], states.lo[at], -truth.states.hi[own], -truth.states.lo[own]);
    }),
  );
  return { error: rowNorms(columns), floor: rowNorms(experiment.errors(base).floor).map((floor) => floor * noise) };
}

/** The order from one profile to the next at a row; NaN where either is noise. */
function orderAt(coarse: Profile | undefined, fine: Profile | undefined, row: number, least = 0): number {
  if (!coarse || !fine) return NaN;
  const isClear = [coarse, fine].every(({ error, floor }) => error[row] > Math.max(floor[row], least));
  return isClear ? Math.log2(coarse.error[row] / fine.error[row]) : NaN;
}

/** A stage's order at each grid point, from its two coarsest levels. */
export function ordersAlong(experiment: Experiment, { profiles, between }: Stage): Float64Array | undefined {
  const [coarse, fine] = profiles.filter((profile) => profile !== undefined);
  if (!fine) return undefined;
  const spread = (sizes: Float64Array): Float64Array =>
    coarse.error.map((_, row) => finerAt(sizes, row, true, experiment.endsPiece(row)));
  const other = between ? { error: spread(between.error), floor: spread(between.floor) } : fine;
  return coarse.error.map((_, row) => orderAt(coarse, other, row));
}

const hasOrders = ({ profiles }: Stage): boolean => profiles.filter(Boolean).length > 1;

const columnName = ({ name }: Stage): string => name.replace(' ', '');

/** The errors at the end point, their orders, and the orders along t. */
export function gainTables(experiment: Experiment, { stages, h }: Gain): [Table, Table, Table] {
  const rows = experiment.rows(0);
  const byStage = (column: (stage: Stage) => Float64Array | undefined): Table =>
    Object.fromEntries(
      stages.flatMap((stage) => [column(stage)].flatMap((values) => (values ? [[columnName(stage), values]] : []))),
    );
  const finer = h.slice(1);
  return [
    { h, ...byStage(({ profiles }) => h.map((_, level) => profiles[level]?.error[rows - 1] ?? NaN)) },
    {
      h: finer,
      ...byStage((stage) =>
        hasOrders(stage) ? finer.map((_, i) => orderAt(stage.profiles[i], stage.profiles[i + 1], rows - 1)) : undefined,
      ),
    },
    { t: experiment.setup.grid.times.hi.slice(0, rows), ...byStage((stage) => ordersAlong(experiment, stage)) },
  ];
}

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

/** Holds each stage's order at the end point, on the finest levels that show it, against the theory's. */
export function checkGain(
  claim: Claim,
  analysis: Analysis,
  verdict: Verdict,
  { stages, ceiling }: Gain,
  excuse?: string,
): Check {
  const { experiment } = analysis;
  const last = experiment.rows(0) - 1;
  const promised = excuse ?? promise(analysis, verdict);
  const most = typeof promised === 'string' ? Infinity : Math.min(promised, ceiling?.order ?? Infinity);
  const [ownFloor, floor] = [true, false].map((own) => (typeof promised === 'string' ? 0 : layerFloor(analysis, own)));
  const covered = stages.filter((stage) => stage.order <= experiment.fullOrder && hasOrders(stage));
  const findings = covered.map(({ name, order, profiles }) => {
    const coarsest = profiles.findIndex((profile) => profile !== undefined);
    const orders = range(profiles.length - 1)
      .map((i) => orderAt(profiles[i], profiles[i + 1], last, i === coarsest ? ownFloor : floor))
      .filter((measured) => !Number.isNaN(measured));
    return {
      name,
      predicted: Math.min(order, most),
      measured: orders.at(-1) ?? NaN,
      best: Math.max(...orders),
      pairs: orders.length,
      isRising: orders[orders.length - 1] > orders[orders.length - 2] + 0.05,
    };
  });
  const seen = findings.filter(({ pairs }) => pairs > 0);
  const unseen = findings.filter(({ pairs }) => pairs === 0).map(({ name }) => name);
  const listed = `At the end point the orders are ${seen.map(({ name, measured }) => `${formatOrder(measured)} (${name})`).join(', ')}`;
  if (typeof promised === 'string')
    return judge(claim, 'not-applicable', seen.length ? `${promised} ${listed}.` : promised);

  const hidden = `The error of ${unseen.join(', ')} is down at the level of rounding${floor > 0 ? ' or of the discrete layer' : ''}`;
  if (seen.length < 2) {
    const advice = experiment.setup.precision === 'double' ? `: ${tryMoreDigits('double')}` : '.';
    return judge(
      claim,
      'inconclusive',
      unseen.length ? hidden + advice : 'Too few of the refined runs reach the end point.',
    );
  }
  // A level at which the leading error changes sign shows no order, so the finest pair is not decisive alone.
  const short = seen.filter(({ best, predicted }) => best < predicted - SLACK);
  const { measured, predicted } = short[0] ?? seen[seen.length - 1];
  const notes = [ceiling && seen.length > ceiling.order && ceiling.reason, unseen.length > 0 && `${hidden}.`].filter(
    Boolean,
  );
  const message = [
    `${listed}; the theory gives ${seen.map((finding) => finding.predicted).join(', ')}.`,
    ...notes,
  ].join(' ');
  if (short.length === 0) return judge(claim, true, message, { measured, predicted });
  const isMild = verdict.order === undefined;
  if (!isMild && short.some(({ pairs, isRising }) => pairs > 2 && !isRising))
    return judge(claim, false, message, { measured, predicted });
  const reason = isMild
    ? `The theory keeps ε/h fixed; at a fixed ε the constants still change while h passes δ, which blurs the order of ${short[0].name}.`
    : `The steps may be too long for the order of ${short[0].name} to show: take more steps or levels.`;
  return judge(claim, 'inconclusive', `${message} ${reason}`, { measured, predicted });
}
