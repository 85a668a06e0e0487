/** The method's own invariant manifold σ, point by point. */
import type { Precision } from '../../arithmetic/arithmetic';
import type { Dd } from '../../arithmetic/dd';
import { rounded, rowSumNorm, spectralRadius } from '../../arithmetic/matrix';
import { pick, shifted } from '../../integrate/roots';
import { makeSystem, ratesAt } from '../../integrate/system';
import { rungeKuttaProperties } from '../../methods/analysis/runge-kutta';
import type { FixedMethod, RungeKutta } from '../../methods/method';
import { distanceIn, followBranch, sizeIn, type Point } from '../shared/branch';
import type { SlowFast } from '../shared/slow-fast';
import { Shooter, type GraphPoint, type Shot } from './shooting';

export interface DiscretePoint extends GraphPoint {
  /** A bound on the error of its fast variables. */
  readonly error: number;
  /** The orbit on the manifold that ends here. */
  readonly orbit: readonly GraphPoint[];
}

/** The size of the step that ends k steps before a point, k = 0, 1, … */
export type History = (k: number) => Dd;

const LONGEST_SHOT = 1500;

export function hasAttractiveManifold(method: FixedMethod): method is RungeKutta {
  if (method.family !== 'runge-kutta') return false;
  const { rInfinity, invertible, stifflyAccurate } = rungeKuttaProperties(method);
  return Math.abs(rInfinity) < 1 - 1e-12 && (invertible || stifflyAccurate);
}

/**
 * σ is where every orbit ends up, so a point of it is the end of an orbit that began long enough ago. The orbit is
 * lengthened until what is left of its start is below rounding, or until the branch does not reach further back.
 */
export class DiscreteManifold {
  readonly shooter: Shooter;
  /** How many steps the last point needed. */
  depth = 3;

  constructor(
    readonly form: SlowFast,
    method: RungeKutta,
    precision: Precision,
  ) {
    this.shooter = new Shooter(form, makeSystem(form.model, precision), method);
  }

  /**
   * The point of σ over the slow variables of the last of `tail`: states close to the slow manifold, a step apart.
   * `history` gives the steps before the first of them. The result's difference from `against` gets 16 digits.
   */
  through(tail: readonly Point[], history: History, against = tail[tail.length - 1].state): DiscretePoint | undefined {
    const { fast } = this.form;
    const { unit } = this.shooter.system.arithmetic;
    const past: Point[] = [];
    let best: DiscretePoint | undefined;
    for (let tries = 0, depth = this.depth, reach = LONGEST_SHOT; tries < 8 && depth > 0; tries++) {
      this.extend(past, tail[0], history, depth);
      if (past.length < depth) depth = reach = past.length;
      const shot = this.shooter.land([...past.slice(0, depth).reverse(), ...tail]);
      if (!shot || shot.points.length < 2) {
        depth = reach = Math.floor(depth / 2);
        continue;
      }
      const end = shot.points[shot.points.length - 1];
      const { rate, offset } = this.assess(shot);
      // The tail's first points are results too, so only the steps before it count.
      const left = offset * (tail.length > 1 ? rate ** depth : rowSumNorm(rounded(shot.damping)));
      const size = sizeIn(fast, end.state) + rowSumNorm(rounded(end.slope)) * sizeIn(this.form.slow, end.state);
      const rounding = ((4 * unit + this.shooter.stall) * size) / (1 - rate);
      if (rate < 1 && !(best && best.error <= left + rounding))
        best = { ...end, error: left + rounding, orbit: shot.points };

      const wanted = Math.max(unit * size, 1e-17 * distanceIn(fast, end.state, against), Number.MIN_VALUE);
      const needed = Math.max(2, Math.ceil(depth + Math.log(wanted / left) / Math.log(rate)) || 0);
      if (!(rate < 1) || left <= wanted || depth >= reach) {
        if (rate < 1 && left <= wanted) this.depth = Math.min(LONGEST_SHOT, needed + Math.ceil(needed / 20 - 0.5));
        break;
      }
      depth = Math.min(reach, Math.max(depth + 1, Math.ceil(1.05 * needed)));
    }
    return best;
  }

  /** The spectral radius of the factor by which a step of size h from the point shrinks a small offset. */
  contraction(point: GraphPoint, h: Dd): number {
    const image = this.shooter.advance(point, h);
    return image ? spectralRadius(rounded(image.factor)) : NaN;
  }

  /** A shot's mean contraction a step, and a bound on how far from σ it began. */
  private assess({ points, damping }: Shot): { rate: number; offset: number } {
    const { fast, quick } = this.form;
    const rate = Math.max(spectralRadius(rounded(damping)), 1e-300) ** (1 / (points.length - 1));
    const offsets = [points[0], points[1], points[points.length - 1]].map(({ t, state }) => {
      const root = quick.root(t, state);
      return root ? distanceIn(fast, state, root) + 2 ** -52 * sizeIn(fast, state) : sizeIn(fast, state);
    });
    return { rate, offset: (2 * Math.max(...offsets)) / (1 - rate) };
  }

  /** Lengthens `past`, newest first, by Heun's method backwards along the branch. */
  private extend(past: Point[], from: Point, history: History, depth: number): void {
    const { quick, slow } = this.form;
    const drift = ({ t, state }: Point): Dd[] => pick(ratesAt(quick.system, t, state), slow);
    while (past.length < depth) {
      const point = past[past.length - 1] ?? from;
      const h = history(past.length);
      const t = point.t.sub(h);
      const back = (start: Point, rates: readonly Dd[]): Point | undefined => {
        const moved = shifted(
          point.state,
          slow,
          rates.map((rate) => rate.mul(h).neg()),
        );
        const state = followBranch(quick, start, { t, state: moved });
        return state && { t, state };
      };
      const first = drift(point);
      const euler = back(point, first);
      const next =
        euler &&
        back(
          euler,
          drift(euler).map((rate, i) => rate.add(first[i]).mul(0.5)),
        );
      if (!next) return;
      past.push(next);
    }
  }
}
