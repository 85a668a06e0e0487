/** What the true solution meets on its way, as far as the theory's hypotheses ask about it. */
import type { Dd } from '../../arithmetic/dd';
import { eigenvalues, rounded } from '../../arithmetic/matrix';
import { largestMagnitude, toEntries, toVector } from '../../arithmetic/vector';
import { branchesOf } from '../../integrate/branches';
import { stateAt, timeOf } from '../../integrate/orbit';
import { FastEquation } from '../../integrate/roots';
import { jacobianAt } from '../../integrate/system';
import { referenceOf, type Truth } from '../../integrate/truth';
import { switchingTimes } from '../../problem/switching';
import { spreadIndices } from '../common/collections';
import { slowPointBelow } from '../common/slow-fast';
import type { Subject } from './subject';
import type { Trial } from './trial';

interface Point {
  readonly t: Dd;
  readonly state: readonly Dd[];
}

/** The worst value of something, and when it occurs. */
interface Extreme {
  readonly value: number;
  readonly t: number;
}

export interface Inspection {
  /** The first time at which the equations switch, if they do. */
  readonly switchTime?: number;
  /** The first grid time at which the Jacobian is not finite. */
  readonly singularAt?: number;
  /** A slow variable whose equation grows like 1/ε somewhere along the solution, which breaks the form. */
  readonly stiffSlow?: { readonly name: string; readonly t: number };
  /** The largest real part of an eigenvalue of g_z; Infinity where that is not finite. */
  readonly abscissa: Extreme;
  /** The largest angle between such an eigenvalue and the negative axis, in degrees. */
  readonly opening: Extreme;
  /** The start's distance from the slow manifold, and the size up to which that is no layer. */
  readonly layer?: { readonly distance: number; readonly allowed: number };
}

/** Grid points, and the reference's own steps: a jump at a fold falls between two grid points. */
function pointsAlong({ model, precision, fast }: Subject, truth: Truth): Point[] {
  const most = Math.max(20, Math.floor(2000 / Math.max(1, (fast.length / 5) ** 2)));
  const onGrid = spreadIndices(truth.rows, most).map((row) => ({ t: timeOf(truth, row), state: stateAt(truth, row) }));
  if (truth.source === 'exact') return onGrid;
  const end = timeOf(truth, truth.rows - 1);
  const knots = referenceOf(model, precision).knots.filter(({ t }) => t.compare(end) <= 0);
  const between = spreadIndices(knots.length, most).map((i) => ({ t: knots[i].t, state: toEntries(knots[i].y) }));
  return [...onGrid, ...between].sort((a, b) => a.t.compare(b.t));
}

function firstSwitch({ model }: Subject, points: readonly Point[]): number | undefined {
  const branches = branchesOf(model);
  const keys = points.map(({ t, state }) => branches(t, toVector(state)));
  // A start that lies on a switch, as in abs(y) with y(0) = 0, does not cross it.
  const crossed = points.find((_, i) => i > 1 && keys[i] !== keys[1] && keys[i] !== keys[i - 1]);
  const [timed] = switchingTimes({ ...model, end: points[points.length - 1].t });
  const times = [crossed?.t.hi, timed?.hi].filter((time) => time !== undefined);
  return times.length > 0 ? Math.min(...times) : undefined;
}

function findStiffSlow({ form, model, slow }: Subject, points: readonly Point[]): Inspection['stiffSlow'] {
  if (!form) return undefined;
  for (const { t, state } of spreadIndices(points.length, 10).map((i) => points[i])) {
    const [own, limit] = [form.equation, form.reduced].map(({ system }) => rounded(jacobianAt(system, t, state)));
    const found = slow.find((v) => largestMagnitude(limit[v]) > 1e20 * Math.max(largestMagnitude(own[v]), 1));
    if (found !== undefined) return { name: model.problem.variables[found].name, t: t.hi };
  }
  return undefined;
}

function layerOf({ model, form, fast, initial, system, eps, order }: Subject): Inspection['layer'] {
  const jet = form && slowPointBelow(form, model.start, initial);
  if (!jet) return undefined;
  const scale = largestMagnitude(initial.map(({ hi }) => hi)) || 1;
  return {
    distance: largestMagnitude(fast.map((v) => initial[v].sub(jet.state[v]).hi)),
    // A layer of height δ adds δ/ε^(p+1) to the derivative in the bound.
    allowed: Math.max(
      scale * eps ** (order + 1),
      100 * scale * system.arithmetic.unit,
      10 * largestMagnitude(jet.error),
    ),
  };
}

export function inspect({ subject, products }: Trial, truth: Truth): Inspection {
  const { system, fast, eps } = subject;
  const points = pointsAlong(subject, truth);
  const equation = new FastEquation(system, fast);
  let abscissa = { value: -Infinity, t: NaN };
  let opening = { value: 0, t: NaN };
  for (const { t, state } of fast.length > 0 ? points : []) {
    for (const { re, im } of eigenvalues(rounded(equation.block(t, state)))) {
      const [real, angle] = [Number.isNaN(re) ? Infinity : re * eps, (Math.atan2(Math.abs(im), -re) * 180) / Math.PI];
      if (real > abscissa.value) abscissa = { value: real, t: t.hi };
      if (angle > opening.value) opening = { value: angle, t: t.hi };
    }
  }
  return {
    switchTime: firstSwitch(subject, points),
    singularAt: products.singularAt,
    stiffSlow: findStiffSlow(subject, points),
    abscissa,
    opening,
    layer: layerOf(subject),
  };
}
