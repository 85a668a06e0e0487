import Decimal from 'decimal.js';
import fc from 'fast-check';
import { dd, type Dd } from '../../../solver/arithmetic/dd';
import { between } from '../../support/property';

export const Big = Decimal.clone({ precision: 70 });

/** `new Big(0.1)` would be one tenth; this is the double's own value. */
export const big = ({ hi, lo }: Dd) => new Big(hi.toExponential(80)).add(lo.toExponential(80));

/** Gives each double a low part. */
export const filled = (doubles: fc.Arbitrary<number>) =>
  fc.tuple(doubles, between(-1, 1)).map(([hi, share]) => dd(hi).add(hi * share * 1e-16));

/** Positive, with a decimal exponent between the two. */
export const sized = (low: number, high: number) => filled(between(low, high).map((tens) => 10 ** tens));

export const signed = (sizes: fc.Arbitrary<Dd>) =>
  fc.tuple(sizes, fc.boolean()).map(([size, negative]) => (negative ? size.neg() : size));

/** Between 10⁻³⁰ and 10⁻¹ from a centre. */
export const around = (centres: fc.Arbitrary<Dd>) =>
  fc.tuple(centres, signed(sized(-30, -1))).map(([centre, offset]) => centre.add(offset));

/** |got − want| relative to |want|, or to `scale`. */
export const relativeError = (got: Dd, want: Decimal, scale = want.abs()) =>
  big(got).eq(want) ? 0 : big(got).sub(want).abs().div(scale).toNumber();
