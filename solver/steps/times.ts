import type { Dd } from '../arithmetic/dd';
import { addPairs, dividePairs, LOW, multiplyPairs } from '../arithmetic/pairs';
import { copyInto, getEntry, setEntry, zeros, type Vector } from '../arithmetic/vector';
import { InputError } from '../input/errors';
import { LIMITS } from '../input/limits';
import type { Grid } from './grid';

export function checkStepCount(count: number): void {
  if (count <= LIMITS.steps) return;
  const amount = count < 1e9 ? Math.ceil(count) : count < Infinity ? count.toPrecision(2) : 'countless';
  throw new InputError(`this makes ${amount} steps; the limit is ${LIMITS.steps} steps`);
}

/** The part of a step that is put down to rounding, at the end of `count` of them. */
export const sliver = (count: number): number => 1e-8 + 1e-14 * count;

/** Equal steps up to `to`, and perhaps a shorter one from there to `end`. */
export interface EvenRun {
  readonly count: number;
  readonly to: Dd;
  readonly end?: Dd;
}

/** Steps of size h from `from` to `end`, the last one cut to fit. */
export function stepsOfSize(from: Dd, end: Dd, h: Dd): EvenRun {
  const quotient = end.sub(from).div(h).hi;
  checkStepCount(quotient - sliver(LIMITS.steps));
  const nearest = Math.max(Math.round(quotient), 1);
  if (quotient < 1 || Math.abs(quotient - nearest) <= sliver(nearest)) return { count: nearest, to: end };
  const count = Math.floor(quotient);
  const to = from.add(h.mul(count));
  return to.hi < end.hi ? { count, to, end } : { count, to: end };
}

/** A grid's times as they are laid down, one after another. */
export class Timeline {
  count = 0;
  private times: Vector = zeros(1);

  constructor(start: Dd) {
    setEntry(this.times, 0, start);
  }

  get last(): Dd {
    return getEntry(this.times, this.count);
  }

  /** Makes room for `more` steps, unless that passes the limit. */
  reserve(more: number): this {
    checkStepCount(this.count + more);
    const [needed, room] = [this.count + more + 1, this.times.hi.length];
    if (needed > room) {
      const larger = zeros(Math.max(needed, Math.min(2 * room, LIMITS.steps + 1)));
      copyInto(larger, this.times);
      this.times = larger;
    }
    return this;
  }

  stepTo(time: Dd): this {
    this.reserve(1);
    setEntry(this.times, ++this.count, time);
    return this.checkAdvance(this.count - 1);
  }

  /** Each time comes from its index, so no error adds up. */
  stepEvenly({ count, to, end }: EvenRun): this {
    this.reserve(count + (end ? 1 : 0));
    const [from, first, { hi, lo }] = [this.last, this.count, this.times];
    const length = to.sub(from);
    for (let i = 1; i < count; i++) {
      const product = multiplyPairs(length.hi, length.lo, i, 0);
      const offset = dividePairs(product, LOW[0], count, 0);
      hi[first + i] = addPairs(from.hi, from.lo, offset, LOW[0]);
      lo[first + i] = LOW[0];
    }
    this.count += count;
    setEntry(this.times, this.count, to);
    this.checkAdvance(first);
    return end ? this.stepTo(end) : this;
  }

  toGrid(): Grid {
    const { count, times } = this;
    if (times.hi.length === count + 1) return { count, times };
    return { count, times: { hi: times.hi.slice(0, count + 1), lo: times.lo.slice(0, count + 1) } };
  }

  private checkAdvance(from: number): this {
    const { hi } = this.times;
    for (let n = from; n < this.count; n++) {
      if (!(hi[n + 1] < Infinity)) throw new InputError('the steps lead past the largest floating-point number');
      if (!(hi[n + 1] > hi[n])) throw new InputError(`step ${n + 1} is too small to move t on from ${hi[n]}`);
    }
    return this;
  }
}
