/** The method's own invariant manifold σ, point by point. */
import type { Precision } from '../../arithmetic/arithmetic';
import type { Dd } from '../../arithmetic/dd';
import { rounded, rowSumNorm, spectralRadius } from '../../arithmetic/matrix';
import { makeSystem } from '../../integrate/system';
import { rungeKuttaProperties } from '../../methods/analysis/runge-kutta';
import type { FixedMethod, RungeKutta } from '../../methods/method';
import { distanceIn, sizeIn, type Point } from '../common/branch';
import { slowPoint, type SlowFast } from '../common/slow-fast';
import { Past, type History } from './past';
import { Shooter, type GraphPoint, type Shot } from './shooting';
import { withoutTransient } from './transient';

export interface DiscretePoint extends GraphPoint {
  /** A bound on the error of its fast variables, and the part of it that is rounding. */
  readonly error: number;
  readonly rounding: number;
  /** The orbit on the manifold that ends here. */
  readonly orbit: readonly GraphPoint[];
}

/** One point to be found. */
interface Task {
  readonly past: Past;
  /** How many points at the end of the orbit are results. */
  readonly results: number;
  /** Whether a candidate is accurate enough, in units of the accuracy asked for. */
  readonly excess: (point: DiscretePoint) => number;
}

const LONGEST_SHOT = 1500;
const LONGEST_SHORT_SHOT = 150;
/** Above this contraction a step, it pays to start from the slow manifold rather than from g = 0. */
const WEAK = 0.3;
const DIFFERENCE_ORDERS = [8, 12, 16, 20];

export function hasAttractiveManifold(method: FixedMethod): method is RungeKutta {
  if (method.family !== 'runge-kutta') return false;
  const { rInfinity, invertible, stifflyAccurate } = rungeKuttaProperties(method);
  return Math.abs(rInfinity) < 1 - 1e-12 && (invertible || stifflyAccurate);
}

const better = (a?: DiscretePoint, b?: DiscretePoint): DiscretePoint | undefined =>
  a && !(b && b.error < a.error) ? a : b;

/** The mean contraction of a shot's steps. */
const rateOf = ({ products }: Shot): number =>
  Math.max(spectralRadius(rounded(products[products.length - 1])), 1e-300) ** (1 / (products.length - 1));

/**
 * σ is where every orbit ends up, so a point of it is the end of an orbit that began long enough ago. Where the branch
 * does not reach back far enough for that, it is the end of a short orbit from which the transient has been removed.
 */
export class DiscreteManifold {
  readonly shooter: Shooter;
  /** How many steps the last point needed. */
  depth = 3;
  private rate = 0;
  private prefersShort = false;

  /** `accuracy` is the relative one that is enough for a gap or a distance. */
  constructor(
    readonly form: SlowFast,
    method: RungeKutta,
    precision: Precision,
    private readonly accuracy = 1e-17,
  ) {
    this.shooter = new Shooter(form, makeSystem(form.model, precision), method);
  }

  /**
   * The point of σ over the slow variables of the last of `tail`: states close to the slow manifold, a step apart.
   * `history` gives the steps before the first of them. The accuracy is that of the difference from `against`.
   */
  through(tail: readonly Point[], history: History, against = tail[tail.length - 1].state): DiscretePoint | undefined {
    const excess = ({ state, error, rounding }: DiscretePoint): number =>
      (error - rounding) /
      Math.max(rounding / 4, this.accuracy * distanceIn(this.form.fast, state, against), Number.MIN_VALUE);
    const task = { past: new Past(this.form, tail, history), results: tail.length, excess };
    const first = this.prefersShort ? this.byShortOrbit(task) : undefined;
    if (first && excess(first) <= 1e5) return first;
    const long = this.byLongOrbit(task);
    if (long && excess(long) <= 100) return long;
    const best = better(long, first ?? this.byShortOrbit(task));
    this.prefersShort = best !== long;
    return best;
  }

  /** The spectral radius of the factor by which a step of size h from the point shrinks a small offset. */
  contraction(point: GraphPoint, h: Dd): number {
    const image = this.shooter.advance(point, h);
    return image ? spectralRadius(rounded(image.factor)) : NaN;
  }

  /** `left` is what remains of the shot's start in its results; rounding is magnified by `gain`. */
  private pointOf({ points }: Shot, left: number, gain: number): DiscretePoint {
    const { fast, slow } = this.form;
    const end = points[points.length - 1];
    const size = sizeIn(fast, end.state) + rowSumNorm(rounded(end.slope)) * sizeIn(slow, end.state);
    const rounding = (4 * this.shooter.system.arithmetic.unit + this.shooter.stall) * size * gain;
    return { ...end, error: left + rounding, rounding, orbit: points };
  }

  /** The nearest known stand-in for σ, and how far that may be from the slow manifold. */
  private standIn({ t, state }: Point): { state: readonly Dd[]; error: number } {
    const { form } = this;
    const jet =
      this.rate > WEAK ? slowPoint(form, t, state, { tolerance: this.shooter.system.arithmetic.unit }) : undefined;
    if (jet) return { state: jet.state, error: Math.max(...jet.error) };
    const root = form.quick.root(t, state);
    return { state: root ?? state, error: (root ? 2 ** -52 : 1) * sizeIn(form.fast, state) };
  }

  private byLongOrbit({ past, results, excess }: Task): DiscretePoint | undefined {
    let best: DiscretePoint | undefined;
    for (let tries = 0, depth = this.depth, reach = LONGEST_SHOT; tries < 6 && depth > 0; tries++) {
      const guesses = past.orbit(depth);
      if (guesses.length - results < depth) depth = reach = guesses.length - results;
      if (this.rate > WEAK) guesses[0] = { t: guesses[0].t, state: this.standIn(guesses[0]).state };
      const shot = guesses.length > 1 ? this.shooter.land(guesses) : undefined;
      if (!shot) {
        depth = reach = Math.floor(depth / 2);
        continue;
      }
      const rate = (this.rate = rateOf(shot));
      if (!(rate < 1)) break;
      const offsetAt = (n: number): number => {
        const { state, error } = this.standIn(shot.points[n]);
        return distanceIn(this.form.fast, shot.points[n].state, state) + error;
      };
      // A step moves a start on the stand-in towards σ by (1 − rate) of the way at least. But landing has slid the
      // start along a tangent and off the stand-in, which a strongly contracting step hides.
      const slid = rate > WEAK ? 0 : offsetAt(0);
      const offset = 2 * Math.max(offsetAt(1) / (1 - rate), offsetAt(Math.max(1, depth)), slid);
      const point = this.pointOf(shot, offset * rowSumNorm(rounded(shot.products[depth])), 1 / (1 - rate));
      if (better(best, point) !== point && best && excess(best) > 1) break;
      best = point;
      const needed = Math.max(2, Math.ceil(depth - Math.log(excess(point)) / Math.log(rate)) || 0);
      if (excess(point) <= 1) this.depth = Math.min(LONGEST_SHOT, Math.round(1.05 * needed));
      if (excess(point) <= 1 || depth >= reach) break;
      depth = Math.min(reach, Math.max(depth + 1, Math.ceil(1.05 * needed)));
    }
    return best;
  }

  /** The error is estimated from the result for the order before. */
  private byShortOrbit({ past, results, excess }: Task): DiscretePoint | undefined {
    let best: DiscretePoint | undefined;
    let before: readonly Dd[] | undefined;
    for (const order of DIFFERENCE_ORDERS) {
      const depth = past.history.uneven + order;
      const guesses = depth <= LONGEST_SHORT_SHOT ? past.orbit(depth) : [];
      const found = guesses.length === depth + results ? withoutTransient(this.shooter, guesses, order) : undefined;
      if (!found || !(rateOf(found.shot) < 1)) break;
      const { state } = found.shot.points[depth];
      const point = before && this.pointOf(found.shot, distanceIn(this.form.fast, state, before), 2 + found.gain);
      if (point && better(best, point) !== point) break;
      [best, before] = [point, state];
      if (point && excess(point) <= 1) break;
    }
    return best;
  }
}
