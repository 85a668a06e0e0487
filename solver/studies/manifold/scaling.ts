/** How the gap between σ and s shrinks with h and with ε. It is always measured in double-double. */
import type { Dd } from '../../arithmetic/dd';
import type { RungeKutta } from '../../methods/method';
import { withParam } from '../../problem/bind';
import type { Figure } from '../../report/figure';
import type { Check, Table } from '../../report/result';
import { stepAt } from '../../steps/grid';
import { followBranch, relaxationTime } from '../shared/branch';
import { range, spreadIndices } from '../shared/collections';
import { LONG_STEP, theoremOrders } from '../shared/hypotheses';
import { declineCurve, orderCheck, power, slopeGuide, type Decline } from '../shared/order-check';
import { slowFastOf, type SlowFast } from '../shared/slow-fast';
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
    ? { formula: `O(ε${power('h', q)})`, inH: q, inEps: 1 }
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
  const discrete = new DiscreteManifold(form, method, 'double-double');
  discrete.depth = context.discrete?.depth ?? discrete.depth;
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

function withSmallerEps({ setup, form }: Context, share: number): SlowFast | undefined {
  const { model } = form;
  if (share === 1 || model.problem.smallParam === undefined || !model.eps) return form;
  return slowFastOf(withParam(model, model.problem.smallParam, model.eps.mul(share)), setup.initial);
}

function figure(id: string, variable: string, data: Decline, order: number, caption: string): Figure {
  return {
    id,
    title: `The gap against ${variable}`,
    caption,
    x: { label: variable, scale: 'log' },
    y: { label: '|σ − s|', scale: 'log' },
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
  // Halved only while the steps stay long.
  const steps = range(LEVELS)
    .map((k) => h.div(2 ** k))
    .filter((step, k) => k < 3 || step.hi >= LONG_STEP * relaxation);
  const shares = range(LEVELS).map((k) => 4 ** -k);
  const gapsInH = steps.map((step) => largestGap(context, method, form, sites, step));
  const gapsInEps = shares.map((share, k) =>
    k ? largestGap(context, method, withSmallerEps(context, share), sites, h) : gapsInH[0],
  );
  const inH = decline(
    steps.map(({ hi }) => hi),
    gapsInH,
  );
  const inEps = decline(
    shares.map((share) => form.eps * share),
    gapsInEps,
  );

  const { formula, inH: orderInH, inEps: orderInEps } = gapBound(method);
  const outside = Uint8Array.from(steps, ({ hi }) => Number(hi < LONG_STEP * relaxation));
  return {
    checks: [
      orderCheck(
        GAP_CLAIMS.h,
        inH,
        { subject: 'In h, the gap', order: orderInH, formula, missing, outside },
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
      figure('gap-h', 'h', inH, orderInH, `The first step is halved, at the problem's ε. The theory gives ${formula}.`),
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
