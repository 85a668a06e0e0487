import type Decimal from 'decimal.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Dd, dd } from '../../../solver/arithmetic/dd';
import * as elementary from '../../../solver/arithmetic/elementary';
import { between, forAll } from '../../support/property';
import { around, Big, big, filled, relativeError, signed, sized } from './oracle';

const { PI, atan2, pow } = elementary;
const within = (limit: number) => filled(between(-limit, limit));
const tiny = signed(sized(-250, -1));
const nearOne = around(fc.constant(Dd.ONE));
const positive = fc.oneof(sized(-280, 308), sized(-2, 2), nearOne);
const quarterTurns = around(fc.integer({ min: -2000, max: 2000 }).map((n) => PI.mul(n / 2)));
const angles = fc.oneof(within(10), tiny, quarterTurns, signed(sized(1, 28)));
const sines = fc.oneof(within(0.999), tiny, signed(sized(-30, -1).map((gap) => Dd.ONE.sub(gap))));
const exponents = fc.oneof(within(2), within(50), tiny, filled(between(-640, 709)));

// decimal.js sums a series for the hyperbolic functions, which is slow for large arguments.
const sinh = (x: Decimal) => (x.abs().lt(1) ? x.sinh() : x.exp().sub(x.neg().exp()).div(2));
const cosh = (x: Decimal) => x.exp().add(x.neg().exp()).div(2);
const leg = (x: Decimal) => Big.sub(1, x).mul(x.add(1)).sqrt();

type Case = [arguments: fc.Arbitrary<Dd>, value: (x: Decimal) => Decimal, slope: (x: Decimal, y: Decimal) => Decimal];
const CASES = {
  sqrt: [positive, (x) => x.sqrt(), (_, y) => Big.div(0.5, y)],
  exp: [exponents, (x) => x.exp(), (_, y) => y],
  // The logarithms keep their relative accuracy at 1, so no conditioning is granted.
  log: [positive, (x) => x.ln(), () => new Big(0)],
  log10: [positive, (x) => x.ln().div(Big.ln(10)), () => new Big(0)],
  sin: [angles, (x) => x.sin(), (_, y) => leg(y)],
  cos: [angles, (x) => x.cos(), (_, y) => leg(y)],
  tan: [angles, (x) => x.sin().div(x.cos()), (_, y) => y.mul(y).add(1)],
  asin: [sines, (x) => x.asin(), () => new Big(0)],
  acos: [sines, (x) => x.acos(), () => new Big(0)],
  atan: [fc.oneof(within(5), signed(sized(-250, 308))), (x) => x.atan(), () => new Big(0)],
  sinh: [exponents, sinh, (x) => cosh(x)],
  cosh: [exponents, cosh, (x) => sinh(x)],
  tanh: [exponents, (x) => sinh(x).div(cosh(x)), () => new Big(0)],
} satisfies Record<string, Case>;
const NAMES = Object.keys(CASES) as (keyof typeof CASES)[];

describe('elementary functions in double-double', () => {
  it.each(NAMES)('give %s to 30 digits, apart from its conditioning', (name) => {
    const [values, value, slope]: Case = CASES[name];
    forAll(values, 60, (x) => {
      const want = value(big(x));
      const scale = want.abs().add(
        big(x)
          .mul(slope(big(x), want))
          .abs(),
      );
      expect(relativeError(elementary[name](x), want, scale)).toBeLessThan(1e-30);
    });
  });

  it('give atan2 in every quadrant', () => {
    const side = fc.oneof(within(3), signed(sized(-100, 100)));
    forAll(fc.tuple(side, side), 60, ([y, x]) => {
      expect(relativeError(atan2(y, x), Big.atan2(big(y), big(x)))).toBeLessThan(1e-30);
    });
  });

  it('give powers', () => {
    const general = fc.tuple(fc.oneof(sized(-10, 10), nearOne), within(20));
    const whole = fc.tuple(signed(sized(-0.5, 0.5)), fc.integer({ min: -300, max: 300 }).map(dd));
    forAll(fc.oneof(general, whole), 80, ([x, y]) => {
      const condition = 1 + Math.abs(y.hi) * (1 + Math.abs(Math.log(Math.abs(x.hi))));
      expect(relativeError(pow(x, y), big(x).pow(big(y)))).toBeLessThan(1e-30 * condition);
    });
  });

  it('know π, and the sine of its nearest double', () => {
    expect(relativeError(PI, Big.acos(-1))).toBeLessThan(1e-32);
    expect(relativeError(elementary.sin(dd(Math.PI)), big(dd(Math.PI)).sin())).toBeLessThan(1e-30);
  });

  const EDGES = [0, 1, -1, 2, -2, 0.5, 5e-324, 1e-310, 710, -746, 1e300, Number.MAX_VALUE, Infinity, -Infinity, NaN];
  const expectAsDouble = ({ hi, lo }: Dd, want: number, label: string) => {
    if (Number.isFinite(want)) expect(Math.abs(hi - want), label).toBeLessThanOrEqual(1e-13 * Math.abs(want) + 1e-322);
    else expect(hi, label).toBe(want);
    expect(Number.isFinite(lo), label).toBe(true);
  };

  it.each(NAMES)('agree with Math.%s at the edges of range and domain', (name) => {
    for (const x of EDGES) expectAsDouble(elementary[name](dd(x)), Math[name](x), `at ${x}`);
  });

  it.each(['pow', 'atan2'] as const)('agree with Math.%s at the edges', (name) => {
    for (const a of EDGES) {
      for (const b of EDGES) expectAsDouble(elementary[name](dd(a), dd(b)), Math[name](a, b), `at ${a}, ${b}`);
    }
  });
});
