import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Dd, dd } from '../../../solver/arithmetic/dd';
import { ddAlgebra } from '../../../solver/arithmetic/operations';
import { coefficient, derivative, TaylorAlgebra, type Series } from '../../../solver/arithmetic/taylor';
import { between, forAll } from '../../support/property';

const taylor = new TaylorAlgebra(24);
const valueAt = (series: Series, s: number) => series.reduceRight((total, c) => total.mul(s).add(c), Dd.ZERO);
const highs = (series: Series, count: number) => Array.from({ length: count }, (_, k) => coefficient(series, k).hi + 0);
const seriesFrom = (low: number, high: number) =>
  fc.tuple(between(low, high), fc.array(between(-1, 1), { maxLength: 5 })).map(([a, rest]) => [a, ...rest].map(dd));

/** Every singularity is over 0.15 away, so at this offset the terms cut off are below rounding. */
const OFFSETS = [0.005, -0.005];

describe('Taylor arithmetic', () => {
  const POSITIVE_ONLY = ['log', 'log10', 'sqrt'];
  it.each([
    ...(['neg', 'abs', 'sign', 'heav', 'floor', 'exp', 'log', 'log10', 'sqrt'] as const),
    ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh'] as const),
  ])('sums to the value of %s nearby', (op) => {
    const series = POSITIVE_ONLY.includes(op)
      ? seriesFrom(0.3, 5)
      : fc.oneof(seriesFrom(0.1, 0.7), seriesFrom(-0.7, -0.1));
    forAll(series, 20, (a) => {
      const result = taylor.unary(op, a);
      expect(result.length).toBeLessThanOrEqual(24);
      for (const s of OFFSETS) {
        expect(Math.abs(valueAt(result, s).sub(ddAlgebra.unary(op, valueAt(a, s))).hi)).toBeLessThan(1e-28);
      }
    });
  });

  it.each(['add', 'sub', 'mul', 'div', 'pow', 'atan2', 'min', 'max', 'lt', 'le', 'eq', 'ne', 'and', 'or'] as const)(
    'sums to the value of %s nearby',
    (op) => {
      const wholes = fc.constantFrom(-3, -1, 3, 4).map((n) => [dd(n)]);
      forAll(
        fc.tuple(seriesFrom(1, 2), fc.oneof(seriesFrom(0.3, 0.9), seriesFrom(-2, -0.3), seriesFrom(2.1, 3), wholes)),
        30,
        ([a, b]) => {
          const result = taylor.binary(op, a, b);
          for (const s of OFFSETS) {
            const want = ddAlgebra.binary(op, valueAt(a, s), valueAt(b, s));
            expect(Math.abs(valueAt(result, s).sub(want).hi)).toBeLessThan(1e-28);
          }
        },
      );
    },
  );

  const x = [Dd.ZERO, Dd.ONE];
  const onePlusX = [Dd.ONE, Dd.ONE];

  it('gives the classical series', () => {
    expect(highs(taylor.unary('exp', x), 5)).toEqual([1, 1, 1 / 2, 1 / 6, 1 / 24]);
    expect(highs(taylor.unary('tan', x), 8)).toEqual([0, 1, 0, 1 / 3, 0, 2 / 15, 0, 17 / 315]);
    expect(highs(taylor.unary('asin', x), 6)).toEqual([0, 1, 0, 1 / 6, 0, 3 / 40]);
    expect(highs(taylor.unary('sqrt', onePlusX), 5)).toEqual([1, 1 / 2, -1 / 8, 1 / 16, -5 / 128]);
    expect(coefficient(taylor.unary('log', onePlusX), 23).hi).toBe(1 / 23);
    expect(coefficient(taylor.divide(x, [1, -1, -1].map(dd)), 23).hi).toBe(28657);
  });

  it('raises a base that is zero or negative to a whole power', () => {
    expect(highs(taylor.binary('pow', x, [dd(3)]), 5)).toEqual([0, 0, 0, 1, 0]);
    expect(highs(taylor.binary('pow', x, [dd(0)]), 2)).toEqual([1, 0]);
    expect(highs(taylor.binary('pow', [dd(-1), Dd.ONE], [dd(-2)]), 4)).toEqual([1, 2, 3, 4]);
  });

  it('takes a series whose higher terms are all zero for a constant', () => {
    const padded = (value: number) => [value, 0, 0].map(dd);
    expect(highs(taylor.binary('pow', [dd(-1), Dd.ONE], padded(2)), 4)).toEqual([1, -2, 1, 0]);
    expect(highs(taylor.binary('pow', padded(0), [dd(1.5)]), 3)).toEqual([0, 0, 0]);
    expect(highs(taylor.unary('sqrt', padded(0)), 3)).toEqual([0, 0, 0]);
  });

  it('cuts off at its length, even a length of one', () => {
    expect(highs(new TaylorAlgebra(3).binary('pow', onePlusX, [dd(5)]), 4)).toEqual([1, 5, 10, 0]);
    expect(new TaylorAlgebra(1).unary('atan', onePlusX).map(({ hi }) => hi)).toEqual([Math.PI / 4]);
  });

  it('differentiates', () => {
    expect(highs(derivative([5, 3, 2, 1].map(dd)), 4)).toEqual([3, 4, 3, 0]);
    expect(derivative([dd(5)])).toEqual([Dd.ZERO]);
  });
});
