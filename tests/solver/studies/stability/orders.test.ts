import { describe, expect, it } from 'vitest';
import { runStudy } from '../../../../solver/studies/run';
import { DAMPED, FORCED } from './samples';

const trajectory = (fields: object) =>
  runStudy({ kind: 'trajectory', errors: true, precision: 'double-double', ...fields }).tables.solution;

describe('orders on steps that change at every point', () => {
  const ADAMS = { alpha: [0, -1, 1], beta: ['-1/12', '2/3', '5/12'] };
  const upToSix = [1, 2, 3, 4, 5, 6];
  it.each<[unknown, number, number]>([
    ...upToSix.map((k): [string, number, number] => [`bdf-${k}`, k, 1e-6]),
    ...upToSix.map((k): [string, number, number] => [`adams-moulton-${k}`, k + 1, 1]),
    [DAMPED, 2, 1e-6],
    [{ alpha: [-1, 1], beta: ['2/5', '3/5'] }, 1, 1e-6],
    [{ alpha: [0, '1/2', -2, '3/2'], beta: [0, 0, 0, 1] }, 2, 1e-6],
    [{ ...ADAMS, vary: 'beta' }, 3, 1],
    [{ alpha: [0, -1, 1], beta: ['-1/2', '3/2', 0], vary: 'beta' }, 2, 1],
  ])('%j has order %i at ε = %d', (method, order, eps) => {
    const [coarse, fine] = [90, 180].map((count) => {
      const table = trajectory({ problem: FORCED, params: { eps }, method, steps: { pattern: [4, 5, 6], count } });
      return Math.hypot(table['error.x'][count], table['error.y'][count]);
    });
    expect(Math.abs(Math.log2(coarse / fine) - order)).toBeLessThan(0.2);
  });
});

// From an independent computation with 60 digits.
it.each([
  ['bdf-2', 30, {}, -0.00013379479223340988, -9.8423189212641e-5],
  ['bdf-4', 30, {}, -8.355558889291571e-8, -6.14782051499272e-8],
  [DAMPED, 30, {}, -8.574430133278937e-5, -6.308007373917973e-5],
  [{ alpha: [-1, 1], beta: ['2/5', '3/5'] }, 30, {}, 0.0012350857490728826, 0.0009102524931447127],
  ['bdf-3', 12, { y: 0.001 }, 4.677809055194873e-5, 3.442002430400293e-5],
  [DAMPED, 12, { y: 0.001 }, -0.0005213310937306751, -0.00038330983049966646],
])("%j on %i steps of Kaps's problem, perturbed by %j", (method, count, perturb, x, y) => {
  const table = trajectory({ problem: { catalog: 'kaps' }, method, perturb, steps: { pattern: [2, 3], count } });
  expect(table['error.x'][count] / x).toBeCloseTo(1, 12);
  expect(table['error.y'][count] / y).toBeCloseTo(1, 12);
});
