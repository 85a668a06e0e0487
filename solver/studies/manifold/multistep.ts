/** The manifold study's part for multistep methods, whose state is k points and so has no manifold in the plane. */
import { stateAt, timeOf, type Orbit } from '../../integrate/orbit';
import type { Figure, Layer } from '../../report/figure';
import { formatNumber } from '../../report/format';
import type { Check, Result } from '../../report/result';
import type { Progress } from '../kind';
import { judge, tryMoreDigits, type Claim } from '../shared/checks';
import { extent, range, spreadIndices } from '../shared/collections';
import { columnsFor } from '../shared/names';
import { fitOrder, formatOrder } from '../shared/orders';
import { portion, runMethod, type Setup } from '../shared/setup';
import type { SlowFast } from '../shared/slow-fast';
import { unlessMissing } from '../stability/claims';
import { stepsBelow } from '../stability/ratios';
import { subjectOf, type Subject } from '../stability/subject';
import {
  contraction,
  distanceAt,
  remainders,
  type Contraction,
  type Distance,
  type Remainder,
} from './multistep-distance';

const ATTRACTION: Claim = {
  id: 'attraction',
  title: 'The run is drawn to the slow manifold',
  meaning: 'An offset from the slow manifold shrinks by a factor a step that tends to σ as h/ε grows; for BDF, σ = 0.',
};
const REMAINDER = {
  h: { id: 'distance-order-h', title: 'The distance that remains is of order p in h' },
  eps: { id: 'distance-order-eps', title: 'The distance that remains is of order 1 in ε' },
};
const REMAINDER_MEANING =
  'Once the offset has died, the defect of the formula keeps the run O(εh^{p}) from the slow manifold.';

/** A point of the manifold costs far more than a step. A longer run is measured at its first steps and a sample. */
const MOST_ROWS = 1000;
const FIRST_ROWS = 200;

function missingHypotheses({ properties, ratios, order }: Subject, form: SlowFast, orbit: Orbit): string[] {
  const { sigma, zeroStable, angle } = properties;
  const rows = spreadIndices(orbit.rows, 50);
  const attracts = rows.every((row) => form.equation.abscissa(timeOf(orbit, row), stateAt(orbit, row)) < 0);
  const hypotheses = {
    'σ < 1': sigma < 1,
    'A(φ)-stability': angle > 0,
    'a convergent formula': zeroStable && order > 0,
    'h ≥ ε': stepsBelow(ratios, form.eps).length === 0,
    'an attracting manifold': attracts,
  };
  return Object.entries(hypotheses).flatMap(([name, holds]) => (holds ? [] : [name]));
}

function attractionCheck({ properties: { sigma } }: Subject, { measured, linear, isBound }: Contraction): Check {
  if (Number.isNaN(measured + linear))
    return judge(ATTRACTION, 'inconclusive', 'The run is too short to measure a rate.');
  const message =
    `An offset changes by ${isBound ? 'at most ' : ''}the factor ${formatNumber(measured, Math.abs(measured - 1) < 0.01 ? 6 : 3)} a step, against σ = ${formatNumber(sigma)}. ` +
    `At this h/ε and on these steps, the linearized fast equations give ${formatNumber(linear)}.`;
  return judge(ATTRACTION, measured < 1 && (isBound || measured <= 1.1 * linear + 0.05), message, {
    measured,
    predicted: sigma,
  });
}

function orderCheck({ precision }: Subject, list: readonly Remainder[], by: 'h' | 'eps', predicted: number): Check {
  const claim = { ...REMAINDER[by], meaning: REMAINDER_MEANING };
  const orderOver = (part: readonly Remainder[]): number | undefined =>
    fitOrder(
      part.map((each) => each[by]),
      part.map(({ size }) => size),
      undefined,
      2,
    )?.order;
  const signal = list.filter(({ noise, size }) => !noise && size > 0);
  const [measured, before] = [orderOver(signal), orderOver(signal.slice(0, -1))];
  if (measured === undefined) {
    const cause = list.some(({ noise }) => noise)
      ? `is lost in rounding, or in how closely the problem defines its manifold; ${tryMoreDigits(precision)}`
      : 'could not be measured, since a run broke off or left the manifold.';
    return judge(claim, 'inconclusive', `The distance ${cause}`);
  }
  const message = `The distance is ${formatNumber(signal[0].size)}, and its observed order is ${formatOrder(measured)}, against ${predicted}.`;
  if (measured > predicted - 0.25) return judge(claim, 'holds', message, { measured, predicted });
  const isSettled = by === 'eps' || measured < 0 || (before !== undefined && Math.abs(measured - before) < 0.1);
  const advice = isSettled ? '' : ' It has not settled yet; try shorter steps.';
  return judge(claim, isSettled ? 'fails' : 'inconclusive', message + advice, { measured, predicted });
}

function attractionFigure(
  { k, properties: { sigma } }: Subject,
  rows: number[],
  distances: Distance[],
  rate: number,
): Figure {
  const [x, y] = [Float64Array.from(rows), Float64Array.from(distances, ({ size }) => size || NaN)];
  const noise = Uint8Array.from(distances, ({ size, floor }) => +(size <= floor));
  const [least, greatest] = extent(y);
  const guide = (name: string, factor: number, line: 'dashed' | 'dotted'): Layer[] => {
    const values = x.map((n) => y[k - 1] * factor ** (n - k + 1));
    const shown = values.map((value, i) =>
      x[i] >= k - 1 && value >= least / 10 && value <= 10 * greatest ? value : NaN,
    );
    const isSeen = factor > 0 && factor < Infinity && !noise[k - 1] && y[k - 1] > 10 * least;
    return isSeen
      ? [{ type: 'curve', name: `${name} = ${formatNumber(factor)}`, x, y: shown, color: 'guide', line }]
      : [];
  };
  return {
    id: 'attraction',
    title: 'Distance from the slow manifold',
    caption:
      'An offset in the starting values shrinks by about σ a step, down to a distance of order εh^{p} that remains.',
    x: { label: 'step n', scale: 'linear', integer: true },
    y: { label: 'distance', scale: 'log' },
    layers: [
      { type: 'curve', name: 'distance', x, y, markers: true, noise, color: 0 },
      ...guide('σ^{n}, σ', sigma, 'dashed'),
      ...(Math.abs(rate - sigma) > 0.02 * sigma ? guide('linearized, γ', rate, 'dotted') : []),
    ],
  };
}

function orderFigure(levels: readonly Remainder[], order: number): Figure[] {
  const [x, y] = (['h', 'size'] as const).map((key) => Float64Array.from(levels, (level) => level[key]));
  if (levels.length < 2 || !(y[0] > 0)) return [];
  const layers: Layer[] = [
    {
      type: 'curve',
      name: 'distance',
      x,
      y,
      markers: true,
      noise: Uint8Array.from(levels, ({ noise }) => +noise),
      color: 0,
    },
    { type: 'slope', order, x: x[0], y: y[0] / 3, toX: x[x.length - 1], label: `h^{${order}}` },
  ];
  return [
    {
      id: 'distance-order',
      title: 'The distance that remains',
      caption:
        'The largest distance in the second half of a run that starts on the slow manifold, as the steps are halved.',
      x: { label: 'largest step h', scale: 'log' },
      y: { label: 'distance', scale: 'log' },
      layers,
    },
  ];
}

export function multistepManifold(setup: Setup, form: SlowFast, progress: Progress): Partial<Result> {
  const subject = subjectOf(setup);
  const { orbit, warnings } = runMethod(setup, setup.grid, portion(progress, 0, 0.1));
  const later = spreadIndices(Math.max(orbit.rows - FIRST_ROWS, 0), MOST_ROWS - FIRST_ROWS).map((i) => i + FIRST_ROWS);
  const rows = [...range(Math.min(orbit.rows, FIRST_ROWS)), ...later];
  const distances = rows.map((row, i) => {
    progress(0.1 + (0.5 * i) / rows.length);
    return distanceAt(setup, form, orbit, row);
  });
  const rates = contraction(subject, form, orbit);
  const { bySteps, byEps } = remainders(subject, form, portion(progress, 0.6, 1));
  const missing = missingHypotheses(subject, form, orbit);
  const checks = [
    attractionCheck(subject, rates),
    orderCheck(subject, bySteps, 'h', subject.order),
    orderCheck(subject, byEps, 'eps', 1),
  ];
  const sampled = rows.length < orbit.rows ? ` ${rows.length} of the ${orbit.rows} points are measured.` : '';
  return {
    values: {
      sigma: subject.properties.sigma,
      ...(rates.measured >= 0 && !rates.isBound && { contraction: rates.measured }),
    },
    tables: {
      attraction: {
        t: Float64Array.from(rows, (row) => orbit.times.hi[row]),
        ...columnsFor(
          form.model,
          'distance',
          (_, i) => Float64Array.from(distances, ({ offsets }) => offsets[i]),
          form.fast,
        ),
      },
      remaining: {
        h: Float64Array.from(bySteps, ({ h }) => h),
        distance: Float64Array.from(bySteps, ({ size }) => size),
      },
    },
    captions: {
      sigma: 'σ, the spectral radius of the companion matrix at infinity',
      contraction: 'The measured factor by which a step shrinks an offset from the slow manifold',
      attraction: `The run's fast variables less the slow manifold.${sampled}`,
      remaining: 'The distance that remains, as each level halves the steps.',
    },
    checks: checks.map((check) => unlessMissing(check, missing)),
    warnings,
    figures: [attractionFigure(subject, rows, distances, rates.linear), ...orderFigure(bySteps, subject.order)],
    ...(orbit.failure && { failure: orbit.failure }),
  };
}
