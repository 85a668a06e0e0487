/** Holds a measured order against a bound, and draws both. */
import type { Precision } from '../../arithmetic/arithmetic';
import type { Curve, Slope } from '../../report/figure';
import { superscript } from '../../report/format';
import type { Check } from '../../report/result';
import { judge, tryMoreDigits, type Claim } from './checks';
import { fitOrder, formatOrder, type Fit } from './orders';

/** Sizes against a variable that shrinks from point to point. */
export interface Decline {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly noise: Uint8Array;
}

export interface Bound {
  /** What is measured, as a sentence's subject. */
  readonly subject: string;
  /** The order that is guaranteed. */
  readonly order: number;
  /** The bound in O-notation. */
  readonly formula: string;
  /** The hypothesis that is missing. */
  readonly missing?: string;
  /** 1 for points that the bound does not speak of. */
  readonly outside?: Uint8Array;
}

const SLACK = 0.25;

export const power = (base: string, exponent: number): string =>
  exponent === 0 ? '1' : exponent === 1 ? base : base + superscript(exponent);

/** The bound O(εhⁿ). */
export const epsBound = (exponent: number): string => `O(ε${exponent ? power('h', exponent) : ''})`;

export const fitDecline = ({ x, y, noise }: Decline): Fit | undefined => fitOrder(x, y, noise);

/** A bound is an upper one, so a higher order meets it. It fails only if the order has settled below it. */
export function orderCheck(claim: Claim, decline: Decline, bound: Bound, precision: Precision): Check {
  const { subject, order: predicted, formula, missing, outside } = bound;
  const excluded = missing || !outside ? decline.noise : decline.noise.map((mark, i) => mark | outside[i]);
  const fit = fitDecline({ ...decline, noise: excluded });
  const figures = { measured: fit?.order, predicted };
  const falls = fit && `${subject} has order ${formatOrder(fit.order)}`;
  if (missing)
    return judge(
      claim,
      'not-applicable',
      `${formula} is not guaranteed, since ${missing}.${falls ? ` ${falls}.` : ''}`,
      figures,
    );
  if (!fit) {
    const cause = decline.noise.some(Boolean)
      ? `${subject} is at the rounding floor, so its order cannot be held against ${formula}; ${tryMoreDigits(precision)}`
      : `${subject} was measured at too few points to hold it against ${formula}.`;
    return judge(claim, 'inconclusive', cause, figures);
  }
  const message = `${falls}; the bound ${formula} needs at least ${predicted}.`;
  if (fit.order >= predicted - SLACK) return judge(claim, true, message, figures);
  const local = fit.used.slice(1).map((i, k) => {
    const before = fit.used[k];
    return Math.log(Math.abs(decline.y[i] / decline.y[before])) / Math.log(decline.x[i] / decline.x[before]);
  });
  // Where two terms of the error cancel, a fit across that level is too low.
  const last = local[local.length - 1];
  if (last >= predicted - SLACK) {
    return judge(claim, true, `${message} Between the last two points it has ${formatOrder(last)}.`, {
      measured: last,
      predicted,
    });
  }
  const settled = local.length > 1 && Math.abs(local[1] - local[0]) < 0.05;
  if (settled) return judge(claim, false, message, figures);
  return judge(
    claim,
    'inconclusive',
    `${message} It has not settled (${local.map(formatOrder).join(', then ')}): the steps may be too long.`,
    figures,
  );
}

export function declineCurve(name: string, decline: Decline, color: number): Curve {
  const fit = fitDecline(decline);
  const { x, y, noise } = decline;
  return {
    type: 'curve',
    name: fit ? `${name}, order ${formatOrder(fit.order)}` : name,
    x,
    y: y.map(Math.abs),
    noise,
    markers: true,
    color,
  };
}

/** A guide of the predicted order, a little below the points that the fit rests on. */
export function slopeGuide(decline: Decline, order: number, variable: string): Slope[] {
  const used = fitDecline(decline)?.used;
  if (!used) return [];
  const last = used[used.length - 1];
  const label = order === 1 ? variable : `${variable}^{${order}}`;
  return [
    { type: 'slope', order, x: decline.x[last], y: 0.3 * Math.abs(decline.y[last]), toX: decline.x[used[0]], label },
  ];
}
