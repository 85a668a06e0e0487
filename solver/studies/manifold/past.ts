/** A rough orbit that leads up to a point, as the first guess of a shot. */
import type { Dd } from '../../arithmetic/dd';
import { pick, shifted } from '../../integrate/roots';
import { ratesAt } from '../../integrate/system';
import { followBranch, type Point } from '../common/branch';
import type { SlowFast } from '../common/slow-fast';

/** The steps before a point. */
export interface History {
  /** The size of the step that ends k steps before it, k = 0, 1, … */
  readonly step: (k: number) => Dd;
  /** From this k on, all steps are equal. */
  readonly uneven: number;
}

export const evenHistory = (h: Dd): History => ({ step: () => h, uneven: 0 });

export class Past {
  /** Newest first. */
  private readonly points: Point[] = [];
  private ended = false;

  constructor(
    private readonly form: SlowFast,
    private readonly tail: readonly Point[],
    readonly history: History,
  ) {}

  /** The tail, after `depth` earlier points or as many as its branch reaches back. */
  orbit(depth: number): Point[] {
    while (!this.ended && this.points.length < depth) {
      const next = this.stepBack(
        this.points[this.points.length - 1] ?? this.tail[0],
        this.history.step(this.points.length),
      );
      if (next) this.points.push(next);
      else this.ended = true;
    }
    return [...this.points.slice(0, depth).reverse(), ...this.tail];
  }

  /** Heun's method on the reduced problem. */
  private stepBack(point: Point, h: Dd): Point | undefined {
    const { quick, slow } = this.form;
    const t = point.t.sub(h);
    const drift = (at: Point): Dd[] => pick(ratesAt(quick.system, at.t, at.state), slow);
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
    return (
      euler &&
      back(
        euler,
        drift(euler).map((rate, i) => rate.add(first[i]).mul(0.5)),
      )
    );
  }
}
