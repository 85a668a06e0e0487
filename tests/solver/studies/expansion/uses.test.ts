import { describe, expect, it } from 'vitest';
import { expand, expectCheck, expectNear, FULLY_COUPLED, PROTHERO_ROBINSON } from './support';

const DECAY = ["y' = -y", 'y(0) = 1', 't = 0 .. 1', 'exact y = exp(-t)'];

describe('extrapolation', () => {
  it('combines the runs as Richardson’s rule does', () => {
    const { extrapolation, estimate } = expand({ problem: DECAY, steps: { count: 4 } }).tables;
    const [a, b, c] = [4, 8, 16].map((count) => (1 + 1 / count) ** -count);
    expectNear(extrapolation.column1[1], Math.abs(2 * b - a - Math.exp(-1)), 1e-10);
    expectNear(extrapolation.column2[2], Math.abs((8 * c - 6 * b + a) / 3 - Math.exp(-1)), 1e-10);
    expectNear(estimate['estimate.y'][4], 2 * (a - b), 1e-13);
  });

  it('gains an order a column, and a sweep, for implicit Euler on a strongly stiff problem', () => {
    const result = expand({ problem: FULLY_COUPLED, steps: { count: 32 }, levels: 5 });
    const { extrapolationOrders, correctionOrders, extrapolationAlong, correctionAlong } = result.tables;
    for (const k of [0, 1, 2, 3]) {
      const columns = [extrapolationOrders[`column${k}`], correctionOrders[`sweep${k}`]];
      for (const orders of columns) expectNear(orders.at(-1), k + 1, 0, 0.2);
      for (const orders of [extrapolationAlong[`column${k}`], correctionAlong[`sweep${k}`]])
        expectNear(orders[8], k + 1, 0, 0.3);
    }
    for (const id of ['extrapolation', 'defect-correction', 'error-estimate']) expectCheck(result, id, 'holds');
  });

  it('gains nothing at the odd steps of a midpoint rule that oscillates', () => {
    const result = expand({ problem: PROTHERO_ROBINSON, method: 'midpoint' });
    const { column1 } = result.tables.extrapolationAlong;
    expectNear(column1[7], 2, 0, 0.1);
    expectNear(column1[8], 4, 0, 0.1);
    expectCheck(result, 'error-estimate', 'not-applicable');
  });

  it('loses its gain in a discrete layer, and has it after', () => {
    const { extrapolationAlong, correctionAlong } = expand({
      problem: PROTHERO_ROBINSON,
      params: { eps: 0.01 },
      steps: { count: 40 },
      order: 2,
    }).tables;
    for (const orders of [extrapolationAlong.column1, correctionAlong.sweep1]) {
      expect(orders[1]).toBeLessThan(1.8);
      expect(orders[40]).toBeGreaterThan(1.9);
    }
  });
});

describe('defect correction', () => {
  it('makes the sweep that one finds by hand', () => {
    const h = 0.5;
    const [a, b] = [1 / (1 + h), 1 / (1 + h) ** 2];
    const defects = [(b - 1) / (2 * h) + a, (3 * b - 4 * a + 1) / (2 * h) + b];
    const neighbour = defects.reduce((y, defect) => (y + h * defect) / (1 + h), 1);
    const { correction } = expand({ problem: DECAY, steps: { count: 2 }, order: 2 }).tables;
    expectNear(correction.sweep1[0], Math.abs(2 * b - neighbour - Math.exp(-1)), 1e-12);
  });
});

describe('bad input', () => {
  const many = Array.from({ length: 41 }, (_, i) => `y${i}' = -y${i}\ny${i}(0) = 1`);
  it.each([
    [{ method: 'radau-iia-2' }, /method: .*implicit-euler, midpoint, trapezoidal/],
    [{ method: 'midpoint', order: 1 }, /order: .*at least 2/],
    [{ order: 7 }, /order/],
    [{ steps: { pattern: [1, 2], count: 200, refine: 2 } }, /steps: .*200 even pieces/],
    [{ steps: { rtol: 1e-6 } }, /steps: .*prescribed/],
    [{ steps: { count: 100_001 } }, /steps: .*at most 100000/],
    [{ problem: [...many, 't = 0 .. 1'] }, /problem: .*at most 40 variables/],
    [{ published: { regime: ['1'] } }, /published\.regime: .*no numeric value/],
    [{ published: { accuracy: ['1', '2'] } }, /published\.accuracy: .*2 printed numbers.*only 1/],
    [{ published: { 'expansion.e1.z': ['1.0'] } }, /published\.expansion\.e1\.z: .*no numeric value or column/],
  ])('refuses %j', (change, message) => {
    expect(() => expand({ problem: DECAY, ...change })).toThrow(message);
  });
});
