/** The manifold study's part for multistep methods, whose state is k points and so has no manifold in the plane. */
import type { Orbit } from '../../integrate/orbit';
import type { Figure, Layer } from '../../report/figure';
import { formatNumber } from '../../report/format';
import { makeResult, type Check, type Result } from '../../report/result';
import type { Progress } from '../kind';
import type { Survey } from '../common/branch';
import { judge, type Claim } from '../common/checks';
import { extent, range, spreadIndices } from '../common/collections';
import { problemHypothesis, whatIsMissing, type Hypothesis } from '../common/hypotheses';
import { columnsFor } from '../common/names';
import { declineCurve, orderCheck, power, slopeGuide, type Decline } from '../common/order-check';
import { portion, type Setup } from '../common/setup';
import type { SlowFast } from '../common/slow-fast';
import { stepsBelow } from '../stability/ratios';
import { subjectOf, type Subject } from '../stability/subject';
import { contraction, distanceAt, remainders, type Contraction, type Distance } from './multistep-distance';

const ATTRACTION: Claim = {
  id: 'attraction',
  title: 'The run is drawn to the slow manifold',
  meaning: 'An offset from the slow manifold shrinks by a factor a step that tends to σ as h/ε grows; for BDF, σ = 0.',
};
const METHOD: Claim = {
  id: 'method-hypotheses',
  title: 'Hypothesis: the method damps at infinity',
  meaning: 'The formula must converge and be A(φ)-stable, with σ < 1, and no step may be below ε.',
};
const REMAINS = 'Once the offset has died, the defect of the formula keeps the run O(εh^{p}) from the slow manifold.';
const IN_H: Claim = { id: 'distance-order-h', title: 'The distance that remains has order p in h', meaning: REMAINS };
const IN_EPS: Claim = {
  id: 'distance-order-eps',
  title: 'The distance that remains has order 1 in ε',
  meaning: REMAINS,
};

/** A point of the manifold costs far more than a step. A longer run is measured at its first steps and a sample. */
const MOST_ROWS = 1000;
const FIRST_ROWS = 200;

function methodHypothesis({ properties, ratios, order, eps }: Subject): Hypothesis {
  const { sigma, zeroStable, angle } = properties;
  const faults = [
    !(zeroStable && order > 0) && 'the formula does not converge',
    !(sigma < 1) && `σ = ${formatNumber(sigma)} is not below 1`,
    angle === 0 && 'the formula is not A(φ)-stable',
    stepsBelow(ratios, eps).length > 0 && 'a step is below ε',
  ].filter((fault) => fault !== false);
  const missing = faults.join(', and ') || undefined;
  const rest = missing ? `but ${missing}` : `φ = ${formatNumber(angle, 4)}°, and σ = ${formatNumber(sigma)} is below 1`;
  return {
    check: judge(METHOD, !missing, `The order is ${order}, ${rest}.`, { measured: sigma, predicted: 1 }),
    missing,
  };
}

function attractionCheck(sigma: number, { measured, linear, isBound }: Contraction, missing?: string): Check {
  const rate = (factor: number): string => formatNumber(factor, Math.abs(factor - 1) < 0.01 ? 6 : 3);
  const message = Number.isNaN(measured + linear)
    ? 'The run is too short, or too far from a manifold, to measure a rate.'
    : `An offset changes by ${isBound ? 'at most ' : ''}the factor ${rate(measured)} a step, against σ = ${rate(sigma)}. ` +
      `At this h/ε and on these steps, the linearized fast equations give ${rate(linear)}.`;
  const figures = { measured, predicted: sigma };
  if (missing)
    return judge(ATTRACTION, 'not-applicable', `This is not guaranteed, since ${missing}. ${message}`, figures);
  if (Number.isNaN(measured + linear)) return judge(ATTRACTION, 'inconclusive', message);
  return judge(ATTRACTION, measured < 1 && (isBound || measured <= 1.1 * linear + 0.05), message, figures);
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

function orderFigure(levels: Decline, order: number): Figure {
  return {
    id: 'distance-order',
    title: 'The distance that remains',
    caption:
      'The largest distance in the second half of a run that starts on the slow manifold, as the steps are halved.',
    x: { label: 'largest step h', scale: 'log' },
    y: { label: 'distance', scale: 'log' },
    layers: [declineCurve('distance', levels, 0), ...slopeGuide(levels, order, 'h')],
  };
}

export function multistepManifold(
  setup: Setup,
  form: SlowFast,
  { run: orbit, survey }: { run: Orbit; survey: Survey },
  progress: Progress,
): Result {
  const subject = subjectOf(setup);
  const { order, precision, properties } = subject;
  const later = spreadIndices(Math.max(orbit.rows - FIRST_ROWS, 0), MOST_ROWS - FIRST_ROWS).map((i) => i + FIRST_ROWS);
  const rows = [...range(Math.min(orbit.rows, FIRST_ROWS)), ...later];
  const distances = rows.map((row, i) => {
    progress((0.6 * i) / rows.length);
    return distanceAt(setup, form, orbit, row);
  });
  const rates = contraction(subject, form, orbit);
  const { bySteps, byEps } = remainders(subject, form, portion(progress, 0.6, 1));
  const hypotheses = [problemHypothesis(form, survey), methodHypothesis(subject)];
  const missing = whatIsMissing(hypotheses);
  const bound = { subject: 'The distance', formula: `O(ε${power('h', order)})`, missing };
  const sampled = rows.length < orbit.rows ? ` ${rows.length} of the ${orbit.rows} points are measured.` : '';
  return makeResult({
    values: {
      sigma: properties.sigma,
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
        h: bySteps.x,
        distance: bySteps.y,
      },
    },
    captions: {
      sigma: 'σ, the spectral radius of the companion matrix at infinity',
      contraction: 'The measured factor by which a step shrinks an offset from the slow manifold',
      attraction: `The run's fast variables less the slow manifold.${sampled}`,
      remaining: 'The distance that remains, as each level halves the steps.',
    },
    checks: [
      attractionCheck(properties.sigma, rates, missing),
      orderCheck(IN_H, bySteps, { ...bound, order }, precision),
      orderCheck(IN_EPS, byEps, { ...bound, order: 1 }, precision),
      ...hypotheses.map(({ check }) => check),
    ],
    figures: [attractionFigure(subject, rows, distances, rates.linear), orderFigure(bySteps, order)],
  });
}
