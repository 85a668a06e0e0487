/** The reference solution: Radau IIA of order 13 in double-double, with steps chosen by halving. */
import { dd, type Dd } from '../arithmetic/dd';
import { rounded, rowSumNorm } from '../arithmetic/matrix';
import { addPairs } from '../arithmetic/pairs';
import { largestMagnitude, toVector, zeros, type Vector } from '../arithmetic/vector';
import type { RungeKutta } from '../methods/method';
import { radauIIA } from '../methods/tableaus';
import type { Model } from '../problem/problem';
import { switchingTimes } from '../problem/switching';
import { branchesOf } from './branches';
import { RungeKuttaStepper } from './runge-kutta';
import { jacobianAt, makeSystem } from './system';
import { formatDigits } from './words';

const MOST_TRIES = 60_000;
let method: RungeKutta | undefined;

export function referenceMethod(): RungeKutta {
  return (method ??= { family: 'runge-kutta', label: 'Reference solution', ...radauIIA(7) });
}

/** A point that the reference has stepped to. */
export interface Knot {
  readonly t: Dd;
  readonly y: Vector;
  /** For each variable, a bound on its global error: how far a second solution, with steps twice as long, is off. */
  readonly error: Float64Array;
}

const gapsBetween = (a: Vector, b: Vector): Float64Array =>
  a.hi.map((hi, i) => Math.abs(addPairs(hi, a.lo[i], -b.hi[i], -b.lo[i])));

export class Reference {
  readonly knots: Knot[];
  /** Why the knots end early. */
  failure?: string;
  private readonly stepper: RungeKuttaStepper;
  /** Each variable's largest size so far. */
  private readonly peaks: Float64Array;
  private readonly branches: (t: Dd, y: Vector) => string;
  private coarse: Vector;
  private h: number;
  private tries = 0;

  /** `tolerance` bounds the relative local error of the second solution; that of the knots is far smaller. */
  constructor(
    readonly model: Model,
    start: Dd,
    initial: readonly Dd[],
    readonly tolerance: number,
  ) {
    const system = makeSystem(model, 'double-double');
    this.stepper = new RungeKuttaStepper(system, referenceMethod());
    this.coarse = toVector(initial);
    this.knots = [{ t: start, y: this.coarse, error: new Float64Array(system.size) }];
    this.peaks = this.coarse.hi.map(Math.abs);
    this.branches = branchesOf(model);
    // A long first step would damp a layer away unseen.
    const fastest = rowSumNorm(rounded(jacobianAt(system, start, initial)));
    this.h = Math.min(model.end.sub(model.start).hi / 100, fastest < Infinity ? 0.1 / fastest : Infinity);
  }

  get last(): Knot {
    return this.knots[this.knots.length - 1];
  }

  /** Carries the knots on to `end`, or as far as they go. */
  extendTo(end: Dd, progress?: (done: number) => void): void {
    const start = this.last.t;
    if (this.failure || end.compare(start) <= 0) return;
    const switches = switchingTimes({ ...this.model, start, end });
    for (const stop of [...switches, end]) {
      // The last stage stays just short of a switch, so that it sees the branch that the step is on.
      const target = stop.sub(2 ** -101 * Math.abs(stop.hi) + 1e-60);
      while (!this.failure && this.last.t.compare(target) < 0) {
        this.advance(target);
        if (this.knots.length % 32 === 1) progress?.(this.last.t.sub(start).hi / end.sub(start).hi);
      }
      if (this.failure) return;
      this.knots.push({ ...this.last, t: stop });
    }
  }

  /** The state at `t`, by one step from a knot before it that is no longer than the knot's own. */
  stepFrom(knot: Knot, t: Dd): Vector | undefined {
    const h = t.sub(knot.t);
    return h.hi === 0 ? knot.y : this.step(knot.t, h, knot.y, true);
  }

  private step(t: Dd, h: Dd, y: Vector | undefined, persist = false): Vector | undefined {
    const out = zeros(this.peaks.length);
    return !y || this.stepper.step(t, h, y, out, persist) ? undefined : out;
  }

  /** The largest gap between two states, in units of the tolerance. */
  excess(a: Vector, b: Vector): number {
    const overall = Math.max(largestMagnitude(this.peaks), largestMagnitude(a.hi));
    const floor = (1e-10 * this.tolerance + 30 * this.stepper.findings.stall) * overall || 1e-60;
    const scale = (i: number): number => Math.max(Math.abs(a.hi[i]), 1e-3 * this.peaks[i]);
    return largestMagnitude(gapsBetween(a, b).map((gap, i) => gap / (this.tolerance * scale(i) + floor)));
  }

  /** Takes one step towards `target`, after as many rejections as it needs. */
  private advance(target: Dd): void {
    const { t, y } = this.last;
    const shortest = Math.max(1e-30 * Math.abs(t.hi), 1e-200);
    const crossing = Math.max(8 * shortest, 0.01 * this.tolerance * this.model.end.sub(this.model.start).hi);
    for (let resumed = this.h; this.h >= shortest && this.tries++ < MOST_TRIES;) {
      const reaches = target.sub(t).hi <= 1.05 * this.h;
      const h = reaches ? target.sub(t) : dd(this.h);
      const [half, next] = [h.mul(0.5), reaches ? target : t.add(h)];
      this.stepper.findings.stall = 0;
      const whole = this.step(t, h, y);
      const middle = whole && this.step(t, half, y);
      const fine = this.step(t.add(half), half, middle);
      const excess = whole && fine ? this.excess(fine, whole) : Infinity;
      // No stage lies at a step's start, so a switch just behind it would pass unseen.
      const switches = fine !== undefined && this.branches(t, y) !== this.branches(next, fine);
      const crosses = switches && h.hi <= crossing;
      if (middle && fine && (crosses || (!switches && excess <= 1))) {
        this.accept(t, h, next, middle, fine);
        const grown = h.hi * Math.min(4, 0.8 * excess ** (-1 / 12));
        this.h = crosses ? Math.max(resumed, 1e6 * crossing) : reaches ? Math.max(this.h, grown) : grown;
        return;
      }
      resumed = Math.max(resumed, h.hi);
      this.h = h.hi * (switches ? 0.4 : Math.max(0.1, 0.7 * excess ** (-1 / 9)));
    }
    const cause =
      this.tries > MOST_TRIES ? 'it has taken too many steps' : 'its steps shrink to nothing, as at a singularity';
    this.failure = `the reference solution ends at t = ${formatDigits(t.hi)}: ${cause}`;
  }

  private accept(t: Dd, h: Dd, next: Dd, middle: Vector, fine: Vector): void {
    const coarse = this.step(t, h, this.coarse);
    const before = this.last.error;
    const gaps = coarse ? gapsBetween(coarse, fine) : before;
    this.coarse = coarse ?? fine;
    const error = gaps.map((gap, i) => gap + 2 ** -102 * Math.abs(fine.hi[i]));
    const between = error.map((bound, i) => Math.max(bound, before[i]));
    this.knots.push({ t: t.add(h.mul(0.5)), y: middle, error: between }, { t: next, y: fine, error });
    fine.hi.forEach((value, i) => (this.peaks[i] = Math.max(this.peaks[i], Math.abs(value))));
    if (largestMagnitude(error) > 1e-3 * largestMagnitude(this.peaks)) {
      this.failure = `the reference solution ends at t = ${formatDigits(next.hi)}: the problem magnifies errors until no digits are left`;
    }
  }
}
