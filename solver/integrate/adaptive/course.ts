import { Dd } from '../../arithmetic/dd';
import type { Vector } from '../../arithmetic/vector';
import type { Rows } from './rows';

/**
 * Where a run is. Its time is a double-double in either precision, so that it can cross a layer thinner than the
 * spacing of doubles. A leg reaches from one switch to the next; a stop is a time to land on exactly.
 */
export class Course {
  t = NaN;
  low = NaN;
  /** The step to try, and whether it ends on the stop. */
  h = NaN;
  lands = false;
  arrived = false;
  /** The times of this leg at which f may be evaluated. */
  earliest = Dd.ZERO;
  latest = Dd.ZERO;
  legLength = NaN;
  steps = 0;
  private stop = Dd.ZERO;

  constructor(
    private readonly rows: Rows,
    start: Dd,
    initial: Vector,
    private readonly longestStep: number,
  ) {
    this.t = start.hi;
    this.low = start.lo;
    rows.add(start.hi, start.lo, NaN, NaN, initial);
  }

  get time(): Dd {
    return new Dd(this.t, this.low);
  }

  /** The number of the newest row. */
  get row(): number {
    return this.rows.count - 1;
  }

  /** Where the step to try ends. */
  get target(): Dd {
    return this.lands ? this.stop : this.time.add(this.h);
  }

  /** Evaluations keep `margin` (relative) inside the leg, so that at its ends they see its own side of a switch. */
  beginLeg(end: Dd, margin: number): void {
    const start = this.time;
    this.legLength = end.sub(start).hi;
    const inset = ({ hi }: Dd): number => margin && Math.min(margin * Math.abs(hi) + 1e-200, this.legLength / 2);
    this.earliest = start.add(inset(start));
    this.latest = end.sub(inset(end));
  }

  aimAt(stop: Dd): void {
    this.stop = stop;
    this.arrived = false;
  }

  /** Fits the wanted step to the stop, and leaves no sliver before it. */
  plan(step: number): void {
    const wanted = Math.min(step, this.longestStep);
    const left = this.stop.hi - this.t + (this.stop.lo - this.low);
    this.lands = left <= 1.05 * wanted;
    this.h = this.lands ? left : left < 2 * wanted ? left / 2 : wanted;
  }

  /** Accepts a share of the step; a share of 1 ends it. False if it adds no row, being too short to change t. */
  advance(state: Vector, order: number, share = 1): boolean {
    const before = this.t;
    const h = share * this.h;
    this.steps++;
    if (this.lands && share === 1) {
      this.t = this.stop.hi;
      this.low = this.stop.lo;
      this.arrived = true;
      if (this.t === before && this.row > 0) this.rows.count--;
    } else {
      const sum = before + h;
      const added = sum - before;
      const low = before - (sum - added) + (h - added) + this.low;
      this.t = sum + low;
      this.low = low - (this.t - sum);
      this.h -= h;
      if (this.t === before) return false;
    }
    this.rows.add(this.t, this.low, h, order, state);
    return true;
  }
}
