import { addPairs, dividePairs, LOW, multiplyPairs } from './pairs';

type Operand = Dd | number;

/** Below this, a number's low part underflows, and relative accuracy means nothing. */
export const UNDERFLOW = 1e-270;

/** A double-double number: the unevaluated sum hi + lo, with about 32 digits. `hi` is its nearest double. */
export class Dd {
  static readonly ZERO = new Dd(0, 0);
  static readonly ONE = new Dd(1, 0);

  constructor(
    readonly hi: number,
    readonly lo: number,
  ) {}

  add(other: Operand): Dd {
    const b = dd(other);
    return new Dd(addPairs(this.hi, this.lo, b.hi, b.lo), LOW[0]);
  }

  sub(other: Operand): Dd {
    const b = dd(other);
    return new Dd(addPairs(this.hi, this.lo, -b.hi, -b.lo), LOW[0]);
  }

  mul(other: Operand): Dd {
    const b = dd(other);
    return new Dd(multiplyPairs(this.hi, this.lo, b.hi, b.lo), LOW[0]);
  }

  div(other: Operand): Dd {
    const b = dd(other);
    return new Dd(dividePairs(this.hi, this.lo, b.hi, b.lo), LOW[0]);
  }

  neg(): Dd {
    return new Dd(-this.hi, -this.lo);
  }

  abs(): Dd {
    return this.hi < 0 ? this.neg() : this;
  }

  floor(): Dd {
    const high = Math.floor(this.hi);
    return high === this.hi ? dd(high).add(Math.floor(this.lo)) : dd(high);
  }

  /** To a whole power. */
  power(exponent: number): Dd {
    if (exponent < 0) return Dd.ONE.div(this.power(-exponent));
    if (exponent <= 1) return exponent === 0 ? Dd.ONE : this;
    const half = this.power(Math.floor(exponent / 2));
    return exponent % 2 ? half.mul(half).mul(this) : half.mul(half);
  }

  /** Negative, zero or positive as this is below, at or above `other`; NaN if either is. */
  compare(other: Operand): number {
    const b = dd(other);
    return this.hi === b.hi ? this.lo - b.lo : this.hi - b.hi;
  }
}

/** The double's exact binary value. For a number that a user wrote, use `decimal`. */
export function dd(value: Operand): Dd {
  return typeof value === 'number' ? new Dd(value, 0) : value;
}

export function sum(terms: readonly Dd[]): Dd {
  return terms.reduce((total, term) => total.add(term), Dd.ZERO);
}

export function dot(a: readonly Dd[], b: readonly Dd[]): Dd {
  let high = 0;
  let low = 0;
  for (let i = 0; i < a.length; i++) {
    const product = multiplyPairs(a[i].hi, a[i].lo, b[i].hi, b[i].lo);
    high = addPairs(high, low, product, LOW[0]);
    low = LOW[0];
  }
  return new Dd(high, low);
}

/** A decimal numeral such as `-1.5e-3` to 32 digits. A number stands for its shortest spelling. */
export function decimal(numeral: string | number): Dd {
  const hi = Number(numeral);
  if (Number.isSafeInteger(numeral) || !Number.isFinite(hi) || Math.abs(hi) < 1e-290) return dd(hi);
  const [, whole, fraction, exponent] = /^[+-]?(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i.exec(String(numeral)) ?? [];
  if (whole === undefined) return dd(NaN);
  const allDigits = (whole + fraction).replace(/^0+/, '');
  const digits = allDigits.slice(0, 40);
  const tens = Number(exponent ?? 0) - fraction.length + allDigits.length - digits.length;

  // The digits and the power of ten are both exact doubles, so one operation gives the answer.
  if (digits.length <= 15 && Math.abs(tens) <= 22) {
    const [significand, power] = [dd(Math.sign(hi) * Number(digits)), Number(`1e${Math.abs(tens)}`)];
    return tens < 0 ? significand.div(power) : significand.mul(power);
  }

  // Scaled by 2^shift, the numeral is an integer of about 130 bits, and hi is an integer too.
  const shift = 130 - Math.round(Math.log2(Math.abs(hi)));
  const whenPositive = (base: bigint, power: number): bigint => base ** BigInt(Math.max(power, 0));
  const numerator = BigInt(digits) * whenPositive(10n, tens) * whenPositive(2n, shift);
  const scaled = numerator / (whenPositive(10n, -tens) * whenPositive(2n, -shift));
  const rest = Number(scaled - BigInt(timesPowerOfTwo(Math.abs(hi), shift)));
  return new Dd(hi, rest && Math.sign(hi) * timesPowerOfTwo(rest, -shift));
}

/** In two halves, since 2^exponent alone may overflow. */
export function timesPowerOfTwo(value: number, exponent: number): number {
  const half = Math.trunc(exponent / 2);
  return value * 2 ** half * 2 ** (exponent - half);
}
