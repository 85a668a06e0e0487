/** A problem as x' = f(x, y), εy' = g(x, y), and its reduced and slow manifolds. */
import type { Dd } from '../../arithmetic/dd';
import { eigenvalues, rounded } from '../../arithmetic/matrix';
import { largestMagnitude } from '../../arithmetic/vector';
import { FastEquation } from '../../integrate/roots';
import { smoothJet, type JetOptions, type SmoothJet } from '../../integrate/smooth';
import { jacobianAt, makeSystem } from '../../integrate/system';
import { paramValues } from '../../problem/bind';
import type { Model } from '../../problem/problem';
import { rootBelow } from './branch';
import { range } from './collections';

export interface SlowFast {
  readonly model: Model;
  readonly slow: readonly number[];
  readonly fast: readonly number[];
  /** The small parameter's size. */
  readonly eps: number;
  /** The fast equations in double-double, at the problem's ε and in the limit ε → 0. */
  readonly equation: FastEquation;
  readonly reduced: FastEquation;
  /** At the problem's ε in double, for finding the way. */
  readonly quick: FastEquation;
}

/** Times ε, it gives the limit to all digits, also of equations that divide by ε. */
const VANISHING = 2 ** -240;

/**
 * Fast variables are those with a param before their derivative or, if there are none, those whose equations grow
 * like 1/ε. Undefined if the problem has no such form.
 */
export function slowFastOf(model: Model, initial: readonly Dd[]): SlowFast | undefined {
  const { problem, eps, start } = model;
  if (problem.smallParam === undefined || !eps) return undefined;
  const system = makeSystem(model, 'double-double');
  const limit = makeSystem(
    { ...model, params: paramValues(model, problem.smallParam, eps.mul(VANISHING)) },
    'double-double',
  );
  const all = range(system.size);
  let fast = all.filter((v) => problem.variables[v].fast);
  if (fast.length === 0) {
    // A term may vanish at the start by chance, so a point that is special in no way is tried too.
    const later = start.add(model.end.sub(start).mul(0.382));
    const nudged = initial.map((value, v) => value.mul(1.013).add(1e-3 / (v + 1)));
    const grows = (t: Dd, state: readonly Dd[]): boolean[] => {
      const [own, vanishing] = [system, limit].map((each) => rounded(jacobianAt(each, t, state)).map(largestMagnitude));
      return all.map((v) => vanishing[v] > 1e20 * own[v]);
    };
    const [atStart, elsewhere] = [grows(start, initial), grows(later, nudged)];
    fast = all.filter((v) => atStart[v] || elsewhere[v]);
    // Where stiff directions turn, every equation holds 1/ε, but not every variable is fast.
    const sizes = eigenvalues(rounded(new FastEquation(limit, fast).block(start, initial))).map(({ re, im }) =>
      Math.hypot(re, im),
    );
    if (!(Math.min(...sizes) > 1e-10 * Math.max(...sizes))) return undefined;
  }
  if (fast.length === 0) return undefined;
  const slow = all.filter((v) => !fast.includes(v));
  return {
    model,
    slow,
    fast,
    eps: Math.abs(eps.hi),
    equation: new FastEquation(system, fast),
    reduced: new FastEquation(limit, fast),
    quick: new FastEquation(makeSystem(model, 'double'), fast),
  };
}

/** The point of the slow manifold that lies over the slow variables of `near`, on the branch next to it. */
export function slowPoint(form: SlowFast, t: Dd, near: readonly Dd[], options?: JetOptions): SmoothJet | undefined {
  const root = form.equation.root(t, near);
  const jet = root && smoothJet(form.equation, t, root, options);
  return jet?.error.every(Number.isFinite) ? jet : undefined;
}

/** The point of the slow manifold that a state is drawn to; if it is drawn to none, the one next to it. */
export function slowPointBelow(
  form: SlowFast,
  t: Dd,
  state: readonly Dd[],
  options?: JetOptions,
): SmoothJet | undefined {
  const root = rootBelow(form.equation, { t, state });
  return root && slowPoint(form, t, root, options);
}
