/** How the gap between σ and s shrinks with h and with ε. It is always measured in double-double. */
import type { Dd } from '../../arithmetic/dd';
import type { RungeKutta } from '../../methods/method';

import type { Figure } from '../../report/figure';
import type { Check, Table } from '../../report/result';
import { stepAt } from '../../steps/grid';
import { followBranch, relaxationTime } from '../common/branch';
import { extent, range, spreadIndices } from '../common/collections';
import { theoremOrders } from '../common/hypotheses';
import { declineCurve, epsBound, orderCheck, power, slopeGuide, type Decline } from '../common/order-check';
import type { SlowFast } from '../common/slow-fast';
import { shareForLongSteps, withSmallerEps, whereEps } from './stiffer';
import { DiscreteManifold } from './discrete';
import { gapFloor, gapSize, measureSite, type Context, type Site } from './points';

const LEVELS = 5;
const MEANING =
  "The method's manifold lies O(h^(q+1)) from the slow manifold, with q the stage order, and only O(εh^q) if the method is stiffly accurate (Nipp and Stoffer, Theorem 3 iv).";
export const GAP_CLAIMS = {
  h: { id: 'gap-order-h', title: 'Order of the gap in h', meaning: MEANING },
  eps: { id: 'gap-order-eps', title: 'Order of the gap in ε', meaning: MEANING },
};

export function gapBound(method: RungeKutta): { formula: string; inH: number; inEps: number } {
  const { q, stifflyAccurate } = theoremOrders(method);
  return stifflyAccurate
    ? { formula: epsBound(q), inH: q, inEps: 1 }
    : { formula: `O(${power('h', q + 1)})`, inH: q + 1, inEps: 0 };
}

/** The largest gap over a few sites, since at a single one it may pass through zero. */
function largestGap(
  context: Context,
  method: RungeKutta,
  form: SlowFast | undefined,
  sites: readonly Site[],
  h: Dd,
): [number, number] {
  if (!form) return [NaN, NaN];
  const discrete = new DiscreteManifold(form, method, 'double-double', 1e-6);
  const rows = sites.map((site) => {
    const state = followBranch(form.quick, site, site) ?? form.quick.settle(site.t, site.state);
    return measureSite({ ...context, form, discrete }, { ...site, state: state ?? site.state }, h);
  });
  return [Math.max(...rows.map((row) => gapSize(form, row))), Math.max(...rows.map(gapFloor))];
}

function decline(x: readonly number[], gaps: readonly [number, number][]): Decline {
  return {
    x: Float64Array.from(x),
    y: Float64Array.from(gaps, ([gap]) => gap),
    noise: Uint8Array.from(gaps, ([gap, floor]) => Number(gap <= 10 * floor)),
  };
}

function figure(id: string, variable: string, data: Decline, order: number, caption: string): Figure {
  const [least, greatest] = extent(data.y);
  // A constant gap is to look constant.
  const ends = greatest < 10 * least && { min: least / 10, max: 10 * greatest };
  return {
    id,
    title: `The gap against ${variable}`,
    caption,
    x: { label: variable, scale: 'log' },
    y: { label: '|σ − s|', scale: 'log', ...ends },
    layers: [declineCurve('gap', data, 0), ...slopeGuide(data, order, variable)],
  };
}

/** `usable` are sites at which σ was found. */
export function gapScaling(
  context: Context,
  method: RungeKutta,
  usable: readonly Site[],
  missing: string | undefined,
): { checks: Check[]; figures: Figure[]; tables: Record<string, Table> } {
  const { setup, form } = context;
  const inner = usable.length > 4 ? usable.slice(usable.length >> 2, -(usable.length >> 2)) : usable;
  const sites = spreadIndices(inner.length, 2).map((i) => inner[i]);
  const h = stepAt(setup.grid, 0);
  const relaxation = Math.max(...sites.map((site) => relaxationTime(form.quick, site)));
  const steps = range(LEVELS).map((k) => h.div(2 ** k));
  const first = shareForLongSteps(steps[LEVELS - 1].hi, relaxation);
  const shares = range(LEVELS).map((k) => first * 10 ** -k);
  const forms = shares.map((share) => withSmallerEps(context, share));
  const gapsInH = steps.map((step) => largestGap(context, method, forms[0], sites, step));
  const gapsInEps = forms.map((each, k) => (k ? largestGap(context, method, each, sites, h) : gapsInH[0]));
  const inH = decline(
    steps.map(({ hi }) => hi),
    gapsInH,
  );
  const inEps = decline(
    shares.map((share) => form.eps * share),
    gapsInEps,
  );
  const where = whereEps(form, first);

  const { formula, inH: orderInH, inEps: orderInEps } = gapBound(method);

  return {
    checks: [
      orderCheck(
        GAP_CLAIMS.h,
        inH,
        { subject: `In h, the gap${where}`, order: orderInH, formula, missing },
        'double-double',
      ),
      orderCheck(
        GAP_CLAIMS.eps,
        inEps,
        { subject: 'In ε, the gap', order: orderInEps, formula, missing },
        'double-double',
      ),
    ],
    figures: [
      figure('gap-h', 'h', inH, orderInH, `The gap as the first step is halved${where}. The theory gives ${formula}.`),
      figure(
        'gap-eps',
        'ε',
        inEps,
        orderInEps,
        'Only a stiffly accurate method has a manifold that closes in on the slow one as ε shrinks.',
      ),
    ],
    tables: { gapByStep: { h: inH.x, gap: inH.y }, gapByEps: { eps: inEps.x, gap: inEps.y } },
  };
}
