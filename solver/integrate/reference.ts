/** The reference solution: Radau IIA of order 13 in double-double, with steps chosen by halving. */
import { dd, UNDERFLOW, type Dd } from '../arithmetic/dd';
import { rounded, rowSumNorm, spectralAbscissa } from '../arithmetic/matrix';
import { addPairs } from '../arithmetic/pairs';
import { largestMagnitude, toEntries, toVector, zeros, type Vector } from '../arithmetic/vector';
import type { RungeKutta } from '../methods/method';
import { radauIIA } from '../methods/tableaus';
import type { Model } from '../problem/problem';
import { pulseLimiter } from '../problem/pulses';
import { switchingTimes } from '../problem/switching';
import { branchesOf } from './branches';
import { RungeKuttaStepper } from './runge-kutta';
import { jacobianAt, makeSystem, ratesAt } from './system';
import { formatDigits } from './words';

const MOST_TRIES = 60_000;
const GROWTH_A_STEP = 4;
const MOST_FOR_EIGENVALUES = 50;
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
  private carried: Float64Array;
  private crossedAt = dd(-Infinity);
  private quickCrossings = 0;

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
    this.carried = new Float64Array(system.size);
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
    const longestAt = pulseLimiter(this.model);
    for (const stop of [...switches, end]) {
      // The last stage stays just short of a switch, so that it sees the branch that the step is on.
      const target = stop.sub(2 ** -101 * Math.abs(stop.hi) + 1e-60);
      while (!this.failure && this.last.t.compare(target) < 0) {
        this.h = Math.min(this.h, longestAt(this.last.t.hi));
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
    const floor = (1e-10 * this.tolerance + 30 * this.stepper.findings.stall) * overall + UNDERFLOW;
    const scale = (i: number): number => Math.max(Math.abs(a.hi[i]), 1e-3 * this.peaks[i]);
    return largestMagnitude(gapsBetween(a, b).map((gap, i) => gap / (this.tolerance * scale(i) + floor)));
  }

  /** A longer step would damp a growing mode that is still too small to be seen, as on a repelling branch. */
  private longestFaithfulStep(): number {
    const { system } = this.stepper;
    if (system.size > MOST_FOR_EIGENVALUES) return Infinity;
    const jacobian = rounded(jacobianAt(system, this.last.t, toEntries(this.last.y)));
    const norm = rowSumNorm(jacobian);
    const growth = this.h * norm > GROWTH_A_STEP ? spectralAbscissa(jacobian) : 0;
    // Eigenvalues in double are uncertain by a share of the norm.
    return growth > 1e-13 * norm ? GROWTH_A_STEP / growth : Infinity;
  }

  /** Takes one step towards `target`, after as many rejections as it needs. */
  private advance(target: Dd): void {
    const { t, y } = this.last;
    this.h = Math.min(this.h, this.longestFaithfulStep());
    const shortest = Math.max(1e-30 * Math.abs(t.hi), 1e-200);
    const crossing = Math.max(8 * shortest, 0.01 * this.tolerance * this.model.end.sub(this.model.start).hi);
    while (this.h >= shortest && this.tries++ < MOST_TRIES) {
      if (this.h <= crossing && this.crossSwitch(crossing, target)) return;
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
      if (middle && fine && !switches && excess <= 1) {
        this.accept(t, h, next, middle, fine);
        const grown = h.hi * Math.min(4, 0.8 * excess ** (-1 / 12));
        this.h = reaches ? Math.max(this.h, grown) : grown;
        return;
      }
      this.h = h.hi * (switches ? 0.4 : Math.max(0.1, 0.7 * excess ** (-1 / 9)));
    }
    const collapse =
      largestMagnitude(y.hi) > 1e290 ? 'its values overflow' : 'its steps shrink to nothing, as at a singularity';
    const cause = this.tries > MOST_TRIES ? 'it has taken too many steps' : collapse;
    this.failure = `the reference solution ends at t = ${formatDigits(t.hi)}: ${cause}`;
  }

  /** A step that straddles a jump in f may have no solution. One so short that Euler's method will do gets across. */
  private crossSwitch(length: number, target: Dd): boolean {
    const { t, y, error } = this.last;
    const h = dd(Math.min(4 * length, target.sub(t).hi));
    const state = toEntries(y);
    const changes = ratesAt(this.stepper.system, t, state).map((rate) => rate.mul(h));
    const across = toVector(state.map((value, i) => value.add(changes[i])));
    if (this.branches(t, y) === this.branches(t.add(h), across)) return false;
    this.quickCrossings = t.sub(this.crossedAt).hi < 1e6 * length ? this.quickCrossings + 1 : 0;
    if (this.quickCrossings > 20)
      this.failure = `the reference solution ends at t = ${formatDigits(t.hi)}: it slides along a switch`;
    this.knots.push({ t: t.add(h), y: across, error });
    [this.coarse, this.crossedAt, this.h] = [across, t, 1e12 * length];
    // The second solution cannot cross with it, so it starts anew, and its error so far is kept.
    this.carried = error.map((bound, i) => bound + Math.abs(changes[i].hi));
    return true;
  }

  private accept(t: Dd, h: Dd, next: Dd, middle: Vector, fine: Vector): void {
    const coarse = this.step(t, h, this.coarse);
    const before = this.last.error;
    const gaps = gapsBetween(coarse ?? fine, fine);
    if (!coarse) this.carried = before;
    this.coarse = coarse ?? fine;
    const error = gaps.map((gap, i) => gap + this.carried[i] + 2 ** -102 * Math.abs(fine.hi[i]));
    const between = error.map((bound, i) => Math.max(bound, before[i]));
    this.knots.push({ t: t.add(h.mul(0.5)), y: middle, error: between }, { t: next, y: fine, error });
    fine.hi.forEach((value, i) => (this.peaks[i] = Math.max(this.peaks[i], Math.abs(value))));
    if (largestMagnitude(error) > 1e-3 * largestMagnitude(this.peaks) + UNDERFLOW) {
      this.failure = `the reference solution ends at t = ${formatDigits(next.hi)}: the problem magnifies errors, or sums them over many turns, until few digits are left`;
    }
  }
}
