import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Dd, dd, decimal, dot, sum } from '../../../solver/arithmetic/dd';
import { forAll } from '../../support/property';
import { around, Big, big, relativeError, signed, sized } from './oracle';

const wide = signed(sized(-130, 130));
const moderate = signed(sized(-3, 3));

describe('double-double arithmetic', () => {
  it.each(['add', 'sub', 'mul', 'div'] as const)('gives %s to 31 digits, with the nearest double in hi', (op) => {
    forAll(fc.oneof(fc.tuple(wide, wide), fc.tuple(moderate, moderate)), 400, ([a, b]) => {
      const result = a[op](b);
      expect(relativeError(result, big(a)[op](big(b)))).toBeLessThan(1e-31);
      expect(result.hi + result.lo).toBe(result.hi);
    });
  });

  it('keeps at least the digits of a double up to the largest one', () => {
    forAll(fc.tuple(signed(sized(295, 308)), signed(sized(-20, 0))), 100, ([huge, small]) => {
      const part = huge.mul(small);
      const allowed = Math.abs(huge.hi) < 1e300 ? 1e-31 : 1e-15;
      expect(relativeError(part, big(huge).mul(big(small)))).toBeLessThan(allowed);
      expect(relativeError(part.div(huge), big(part).div(big(huge)))).toBeLessThan(allowed);
    });
  });

  it('subtracts close numbers without loss', () => {
    forAll(
      moderate.chain((a) => fc.tuple(fc.constant(a), around(fc.constant(a)))),
      300,
      ([a, b]) => expect(relativeError(a.sub(b), big(a).sub(big(b)))).toBeLessThan(1e-27),
    );
  });

  it('raises to whole powers', () => {
    forAll(fc.tuple(moderate, fc.integer({ min: -64, max: 64 })), 200, ([x, n]) => {
      expect(relativeError(x.power(n), big(x).pow(n))).toBeLessThan(1e-31 * (1 + Math.abs(n)));
    });
  });

  it('floors and compares by both parts', () => {
    forAll(fc.oneof(around(fc.integer().map(dd)), signed(sized(-5, 30))), 300, (x) => {
      expect(big(x.floor()).toFixed()).toBe(big(x).floor().toFixed());
      expect(Math.sign(x.compare(x.hi)) + 0).toBe(Math.sign(x.lo) + 0);
    });
  });

  it('treats infinities and NaN as doubles do', () => {
    const special = [0, 1, -2, 1.5e308, -1.5e308, Infinity, -Infinity, NaN];
    for (const a of special) {
      for (const b of special) {
        const results = [dd(a).add(b), dd(a).sub(b), dd(a).mul(b), dd(a).div(b)];
        expect(results.map(({ hi }) => hi + 0)).toEqual([a + b, a - b, a * b, a / b].map((value) => value + 0));
        expect(results.every(({ lo }) => Number.isFinite(lo))).toBe(true);
      }
    }
  });

  it('sums past the digits of a double', () => {
    expect(sum([1e20, 1, -1e20].map(dd)).hi).toBe(1);
    expect(dot([dd(2 ** 30 + 1), Dd.ONE], [dd(2 ** 30 - 1), dd(-(2 ** 60))]).hi).toBe(-1);
  });
});

describe('decimal', () => {
  it('reads any numeral to 32 digits', () => {
    const numerals = fc
      .tuple(fc.stringMatching(/^-?[1-9]\d{0,30}\.\d{0,30}$/), fc.integer({ min: -280, max: 270 }))
      .map(([digits, tens]) => `${digits}e${tens}`);
    forAll(numerals, 400, (numeral) => {
      expect(relativeError(decimal(numeral), new Big(numeral))).toBeLessThan(1e-32);
      expect(decimal(numeral).hi).toBe(Number(numeral));
    });
  });

  it.each([0.1, -1e-6, 1e23, 2 ** 70, 1.7976931348623157e308])('takes %d for its shortest spelling', (number) => {
    expect(relativeError(decimal(number), new Big(String(number)))).toBeLessThan(1e-32);
  });

  it('keeps exact numbers exact', () => {
    for (const numeral of ['0', '0.000', '12', '.5', '3.', '1e22']) expect(decimal(numeral)).toEqual(dd(+numeral));
  });
});
