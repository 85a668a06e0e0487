import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Dd, dd, sum } from '../../../solver/arithmetic/dd';
import { maxConstantRatio, multistepProperties } from '../../../solver/methods/analysis/multistep';
import { variableCoefficients } from '../../../solver/methods/formulas';
import type { Multistep } from '../../../solver/methods/method';
import { resolveMethod } from '../../../solver/methods/resolve';
import type { MethodSpec } from '../../../solver/methods/spec';

const formula = (spec: MethodSpec) => resolveMethod(spec) as Multistep;
const propertiesOf = (spec: MethodSpec) => multistepProperties(formula(spec));
const degrees = (tangent: number) => (Math.atan(tangent) * 180) / Math.PI;

describe('BDF', () => {
  // The angles of 3, 4 and 6 steps are the closed forms of Akrivis and Katsoprinakis.
  it.each([
    [1, 90, 12],
    [2, 90, 12],
    [3, degrees((329 * Math.sqrt(7 / 5)) / 27), 10],
    [4, degrees((699 * Math.sqrt(3 / 2)) / 256), 10],
    [5, 51.83976, 4],
    [6, degrees(45503 / (10125 * Math.sqrt(195))), 10],
  ])('with %i steps', (k, angle, digits) => {
    expect(propertiesOf(`bdf-${k}`)).toMatchObject({
      order: k,
      unevenOrder: k,
      errorConstant: expect.closeTo(-1 / (k + 1), 15),
      strictlyStable: true,
      backwardDifference: true,
      sigma: 0,
      angle: expect.closeTo(angle, digits),
    });
  });

  it('has the known limits of a constant ratio', () => {
    expect(maxConstantRatio(formula('bdf-1'))).toBe(Infinity);
    expect(maxConstantRatio(formula('bdf-2'))).toBeCloseTo(1 + Math.SQRT2, 13);
    expect(maxConstantRatio(formula('bdf-3'))).toBeCloseTo((1 + Math.sqrt(5)) / 2, 13);
    expect(maxConstantRatio(formula('bdf-5'))).toBeCloseTo(1.127091105, 8);
  });

  it('is not zero-stable with 7 steps', () => {
    const alpha = ['-1/7', '7/6', '-21/5', '35/4', '-35/3', '21/2', -7, '363/140'];
    const method = formula({ alpha, beta: [0, 0, 0, 0, 0, 0, 0, 1] });
    expect(multistepProperties(method)).toMatchObject({ order: 7, zeroStable: false, angle: 0 });
    expect(maxConstantRatio(method)).toBeNaN();
  });

  it('has the textbook coefficients for two uneven steps', () => {
    const { alpha } = variableCoefficients(formula('bdf-2'))([dd(1), dd(3)]);
    expect(alpha.map(({ hi }) => hi)).toEqual([9 / 4, -4, 7 / 4]);
  });
});

it.each([-1 / 12, -1 / 24, -19 / 720, -3 / 160, -863 / 60480, -275 / 24192].map((constant, i) => [i + 1, constant]))(
  'Adams-Moulton with %i steps',
  (k, constant) => {
    expect(propertiesOf(`adams-moulton-${k}`)).toMatchObject({
      order: k + 1,
      unevenOrder: k + 1,
      errorConstant: expect.closeTo(constant, 15),
      aStable: k === 1,
    });
  },
);

describe("a user's formula", () => {
  it.each([
    ['Milne', [-1, 0, 1], ['1/3', '4/3', '1/3'], { order: 4, zeroStable: true, strictlyStable: false, angle: 0 }],
    ['leapfrog', [-1, 0, 1], [0, 2, 0], { order: 2, explicit: true, sigma: Infinity }],
    ["Dahlquist's unstable", [-5, 4, 1], [2, 4, 0], { order: 3, zeroStable: false, parasiticRadius: 5 }],
    ['double root at 1', [1, -2, 1], [0, -1, 1], { zeroStable: false, errorConstant: NaN }],
    ['locus that leaves 0 along the negative axis', [1, -2, 1], [0, 0, 1], { angle: 0 }],
    ['locus that reaches ∞ along it', [0.25, -0.25, -2, 2], [-1, -1, 1, 1], { angle: 0, sigma: 1 }],
    ['inconsistent', [-1, 2], [0, 1], { order: 0, failedCondition: { text: 'Σ α_{i}', actual: 1 } }],
    ['damped', ['1/4', '-3/2', '5/4'], [0, '1/4', '3/4'], { order: 2, sigma: expect.closeTo(1 / 3, 15), angle: 90 }],
    ['θ = 0.4', [-1, 1], [0.6, 0.4], { order: 1, sigma: expect.closeTo(1.5, 14), angle: 0 }],
    ['rounded BDF 2', [0.333333, -1.333333, 1], [0, 0, 0.666667], { order: 2, typedDigits: 6, angle: 90 }],
  ])('%s', (_, alpha, beta, expected) => expect(propertiesOf({ alpha, beta })).toMatchObject(expected));

  it('keeps every digit of a triple root', () => {
    const { sigma, rootsAtInfinity } = propertiesOf({ alpha: [0, 0, -1, 1], beta: ['1/64', '9/64', '27/64', '27/64'] });
    expect(sigma).toBeCloseTo(1 / 3, 14);
    expect(rootsAtInfinity).toMatchObject([{ multiplicity: 3 }]);
  });
});

describe('on uneven steps', () => {
  const ADAMS = { alpha: [0, -1, 1], beta: ['-1/12', '2/3', '5/12'] };
  it.each<[MethodSpec, number]>([
    ['bdf-6', 6],
    ['adams-moulton-5', 6],
    [ADAMS, 2],
    [{ ...ADAMS, vary: 'beta' }, 3],
    [{ alpha: [0, -1, 1], beta: ['-1/2', '3/2', 0], vary: 'beta' }, 2],
    [{ alpha: [0, '1/2', -2, '3/2'], beta: [0, 0, 0, 1] }, 2],
    [{ alpha: ['1/2', -2, '3/2'], beta: [0, 0, 1], vary: 'beta' }, 2],
  ])('%j is exact for polynomials of degree %i', (spec, order) => {
    const method = formula(spec);
    const k = method.alpha.length - 1;
    expect(multistepProperties(method).unevenOrder).toBe(order);
    const sizes = fc.array(fc.double({ min: 0.2, max: 1, noNaN: true }), { minLength: k, maxLength: k });
    const isExact = (steps: number[]) => {
      const { alpha, beta } = variableCoefficients(method)(steps.map(dd));
      const times = alpha.map((_, i) => sum(steps.slice(0, i).map(dd)).div(k).add(0.5));
      const left = sum(alpha.map((weight, i) => weight.mul(times[i].power(order))));
      const right = sum(beta.map((weight, i) => weight.mul(times[i].power(order - 1))));
      return left.sub(right.mul(steps[k - 1]).mul(Dd.ONE.mul(order).div(k))).abs().hi < 1e-25;
    };
    fc.assert(fc.property(sizes, isExact), { seed: 1, numRuns: 25 });
  });
});
