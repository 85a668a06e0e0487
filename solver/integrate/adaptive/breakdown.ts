/** Why a run cannot go on, in words that name the time and the variable. */
import { dd, type Dd } from '../../arithmetic/dd';
import type { Model } from '../../problem/problem';
import { makeSystem, ratesAt } from '../system';
import { formatDigits } from '../words';
import type { Tolerance } from './integrator';

export type Breakdown = 'undefined' | 'collapse' | 'chatter' | 'limit';

export interface Scene {
  readonly model: Model;
  readonly tolerance: Tolerance;
  readonly initial: readonly Dd[];
  readonly t: Dd;
  readonly state: readonly Dd[];
  readonly steps: number;
}

const notFinite = (rates: readonly Dd[]): number => rates.findIndex(({ hi }) => !Number.isFinite(hi));

/** The variable whose rate stops being finite a very short way along the tangent, or −1. */
function undefinedAhead({ model, tolerance, t, state }: Scene, rates: readonly Dd[]): number {
  const system = makeSystem(model, 'double');
  const later = t.add(1e-14 * Math.abs(t.hi));
  const nudged = state.map((y, i) => y.add(Math.sign(rates[i].hi) * (1e-12 * Math.abs(y.hi) + tolerance.atol)));
  return notFinite(ratesAt(system, later.compare(model.end) < 0 ? later : dd(model.end), nudged));
}

/** The time of a singularity is only as accurate as the solution that ran into it. */
function trustedDigits({ model, tolerance, t }: Scene): number {
  const digits = Math.log10(Math.abs(t.hi) / (tolerance.rtol * t.sub(model.start).hi));
  return Math.min(10, Math.max(3, Math.floor(digits) || 0));
}

export function describeBreakdown(kind: Breakdown, scene: Scene): string {
  const { model, tolerance, initial, t, state, steps } = scene;
  const name = (i: number): string => model.problem.variables[i].name;
  const when = `t = ${formatDigits(t.hi, kind === 'collapse' || kind === 'chatter' ? trustedDigits(scene) : 10)}`;
  if (kind === 'limit') {
    return `the run ends at ${when}, at the limit of ${steps} steps; loosen the tolerances, shorten the interval or take a method of higher order`;
  }

  const rates = ratesAt(makeSystem(model, 'double'), t, state);
  if (kind === 'undefined') return `${name(Math.max(0, notFinite(rates)))}' is not a finite real number at ${when}`;

  const floor = tolerance.atol / tolerance.rtol;
  const speeds = rates.map(({ hi }, i) => Math.abs(hi) / (floor + Math.abs(state[i].hi)) || 0);
  const fastest = speeds.indexOf(Math.max(...speeds));
  const value = (i: number): string => `${name(i)} = ${formatDigits(state[i].hi, 4)}`;
  if (state.some(({ hi }) => Math.abs(hi) > 1e300)) {
    return `${name(state.findIndex(({ hi }) => Math.abs(hi) > 1e300))} outgrows the range of floating-point numbers near ${when}`;
  }
  const grown = Math.abs(state[fastest].hi) > 1e6 * (floor + Math.abs(initial[fastest].hi));
  if (kind === 'collapse' && grown && rates[fastest].hi * state[fastest].hi > 0) {
    return `${name(fastest)} blows up near ${when}: the run ends there, with ${value(fastest)}`;
  }
  const wall = undefinedAhead(scene, rates);
  if (wall >= 0)
    return `the run ends near ${when}, where ${value(wall)}: beyond it ${name(wall)}' is not a finite real number`;
  const cause =
    kind === 'chatter'
      ? 'steps keep failing there, as when a solution slides along a jump in its equation'
      : 'the solution may be singular there';
  return `the step collapses near ${when}, where ${value(fastest)} changes fastest; ${cause}`;
}
