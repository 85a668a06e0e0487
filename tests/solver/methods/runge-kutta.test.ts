import { describe, expect, it } from 'vitest';
import { rungeKuttaProperties, stabilityFunction } from '../../../solver/methods/analysis/runge-kutta';
import { treesByOrder } from '../../../solver/methods/analysis/trees';
import type { RungeKutta } from '../../../solver/methods/method';
import { resolveMethod } from '../../../solver/methods/resolve';
import type { MethodSpec } from '../../../solver/methods/spec';

const tableau = (spec: MethodSpec) => resolveMethod(spec) as RungeKutta;
const propertiesOf = (spec: MethodSpec) => rungeKuttaProperties(tableau(spec));
const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

/** Hairer and Wanner, Solving ODEs II, Table IV.5.13: B, C, D less 2s, s, s, and the Padé degrees less s. */
const FAMILIES = [
  { stem: 'gauss', from: 1, less: [0, 0, 0], pade: [0, 0], stiff: false, algebraic: true },
  { stem: 'radau-ia', from: 2, less: [1, 1, 0], pade: [1, 0], stiff: false, algebraic: true },
  { stem: 'radau-iia', from: 1, less: [1, 0, 1], pade: [1, 0], stiff: true, algebraic: true },
  { stem: 'lobatto-iiia', from: 2, less: [2, 0, 2], pade: [1, 1], stiff: true, algebraic: false },
  { stem: 'lobatto-iiic', from: 2, less: [2, 1, 1], pade: [2, 0], stiff: true, algebraic: true },
].flatMap((family) => [1, 2, 3, 4, 5, 6, 7].filter((s) => s >= family.from).map((s) => ({ ...family, s })));

describe.each(FAMILIES)('$stem with $s stages', ({ stem, s, less, pade, stiff, algebraic }) => {
  const [k, j] = pade.map((lower) => s - lower);
  const expected = {
    order: 2 * s - less[0],
    stageOrder: s - less[1],
    simplifying: { B: 2 * s - less[0], C: s - less[1], D: s - less[2] },
    rInfinity: k < j ? 0 : (-1) ** k,
    stifflyAccurate: stiff,
    invertible: j === s,
    aStable: true,
    lStable: k < j,
    algebraicallyStable: algebraic,
  };

  it('has the properties of the literature', () => {
    expect(propertiesOf(`${stem}-${s}`)).toMatchObject({ ...expected, typedDigits: undefined });
  });

  it('has its Padé approximant as R', () => {
    const { numerator, denominator } = stabilityFunction(tableau(`${stem}-${s}`));
    const term = (degree: number, i: number) =>
      (factorial(degree) * factorial(k + j - i)) / (factorial(degree - i) * factorial(k + j) * factorial(i));
    expect([numerator.length, denominator.length]).toEqual([k + 1, j + 1]);
    numerator.forEach(({ hi }, i) => expect(hi / term(k, i)).toBeCloseTo(1, 14));
    denominator.forEach(({ hi }, i) => expect(hi / term(j, i)).toBeCloseTo((-1) ** i, 14));
  });

  it.each([16, 6])('is recognised when typed with %i digits', (digits) => {
    const { A, b } = tableau(`${stem}-${s}`);
    const typed = (row: typeof b) => row.map(({ hi }) => Number(hi.toPrecision(digits)));
    expect(propertiesOf({ A: A.map(typed), b: typed(b) })).toMatchObject(expected);
  });
});

describe('printed tableaus', () => {
  it.each([
    ['explicit-euler', { order: 1, rInfinity: Infinity, explicit: true, aStable: false }],
    ['rk4', { order: 4, stageOrder: 1, explicit: true, algebraicallyStable: false }],
    ['implicit-euler', { order: 1, stageOrder: 1, lStable: true }],
    ['midpoint', { order: 2, stageOrder: 1, rInfinity: -1, algebraicallyStable: true }],
    ['trapezoidal', { order: 2, stageOrder: 2, rInfinity: -1, invertible: false, stifflyAccurate: true }],
    ['tr-bdf2', { order: 2, stageOrder: 2, lStable: true, invertible: false }],
    ['sdirk-2', { order: 2, stageOrder: 1, lStable: true, stifflyAccurate: true }],
    ['sdirk-3', { order: 3, stageOrder: 1, aStable: true, rInfinity: expect.closeTo(1 - Math.sqrt(3), 15) }],
    ['radau-ia-1', { order: 1, stageOrder: 0, lStable: true }],
  ])('%s', (name, expected) => expect(propertiesOf(name)).toMatchObject(expected));
});

describe("a user's tableau", () => {
  const lower = (rows: (string | number)[][]) =>
    rows.map((row) => [...row, ...Array(rows.length - row.length).fill(0)]);

  it('finds the orders 5 and 4 of Dormand and Prince by trees', () => {
    const b = ['35/384', 0, '500/1113', '125/192', '-2187/6784', '11/84', 0];
    const A = lower([
      [],
      ['1/5'],
      ['3/40', '9/40'],
      ['44/45', '-56/15', '32/9'],
      ['19372/6561', '-25360/2187', '64448/6561', '-212/729'],
      ['9017/3168', '-355/33', '46732/5247', '49/176', '-5103/18656'],
      b,
    ]);
    const embedded = ['5179/57600', 0, '7571/16695', '393/640', '-92097/339200', '187/2100', '1/40'];
    expect(propertiesOf({ A, b })).toMatchObject({ order: 5, typedDigits: undefined });
    expect(stabilityFunction(tableau({ A, b })).numerator.at(-1)?.hi).toBeCloseTo(1 / 600, 17);
    expect(propertiesOf({ A, b: embedded }).order).toBe(4);
  });

  it('takes 125/16 as exact in the L-stable SDIRK method of order 4', () => {
    const b = ['25/24', '-49/48', '125/16', '-85/12', '1/4'];
    const A = lower([
      ['1/4'],
      ['1/2', '1/4'],
      ['17/50', '-1/25', '1/4'],
      ['371/1360', '-137/2720', '15/544', '1/4'],
      b,
    ]);
    expect(propertiesOf({ A, b })).toMatchObject({ order: 4, lStable: true, typedDigits: undefined });
  });

  it('names the condition that a mistyped entry breaks', () => {
    const { order, failedCondition } = propertiesOf({
      A: lower([[], ['1/2'], ['1/4', '1/4'], [0, 0, 1]]),
      b: ['1/6', '1/3', '1/3', '1/6'],
    });
    expect(order).toBe(2);
    expect(failedCondition).toMatchObject({ text: 'Σ b_{i} a_{ij} c_{j}', required: '1/6', actual: 0.125 });
  });

  it('tells nodes that are not the row sums', () => {
    const properties = propertiesOf({ A: [['1/2']], b: [1], c: [1] });
    expect(properties).toMatchObject({ order: 1, autonomousOrder: 2, stageOrder: 0 });
    expect(properties.failedCondition?.text).toBe('Σ b_{i} c_{i}');
  });

  it('does not round a deliberate offset away', () => {
    expect(propertiesOf({ A: [[0.50001]], b: [1] })).toMatchObject({ order: 1, aStable: true });
    expect(propertiesOf({ A: [[0.49999]], b: [1] })).toMatchObject({ order: 1, aStable: false });
  });

  it('says how many digits were typed', () => {
    const A = lower([[0.29289322], [0.70710678, 0.29289322]]);
    expect(propertiesOf({ A, b: A[1] })).toMatchObject({ order: 2, typedDigits: 8 });
  });

  it('finds each way of missing A-stability', () => {
    const sdirk = (gamma: string) => ({ A: lower([[gamma], [`1 - 2*(${gamma})`, gamma]]), b: [0.5, 0.5] });
    expect(propertiesOf(sdirk('1/4')).aStable).toBe(true);
    expect(propertiesOf(sdirk('0.2499')).aStable).toBe(false);
    expect(propertiesOf({ A: [[-1]], b: [-1] })).toMatchObject({ iStable: true, aStable: false, order: 0 });
    // R = 1/(1 − z + z²) vanishes at infinity and has its poles on the right, but |R(iy)| > 1 for y < 1.
    const A = [
      [1, -1],
      [1, 0],
    ];
    expect(propertiesOf({ A, b: [1, 0] })).toMatchObject({ rInfinity: 0, iStable: false });
  });

  it('finds the poles 1 and 1 ± i, whose companion matrix stalls a plain QR iteration', () => {
    const A = [
      [0.5, 0.25, -0.5],
      [0, 1, 0],
      [0.5, 0, 0.5],
    ];
    expect(propertiesOf({ A, b: [0, 1, 0] })).toMatchObject({ lStable: true, poles: [{ re: expect.closeTo(1, 12) }] });
  });

  it('ignores the pole of a stage that is never used', () => {
    expect(propertiesOf({ A: lower([[1], [0, -1]]), b: [1, 0] }).aStable).toBe(true);
  });
});

it('counts the rooted trees', () => {
  const levels = treesByOrder(false);
  expect(Array.from({ length: 10 }, () => levels.next().value.length)).toEqual([1, 1, 2, 4, 9, 20, 48, 115, 286, 719]);
});
