import { expect, it } from 'vitest';
import { runStudy } from '../../../../solver/studies/run';
import { checkOf, DAMPED, FORCED, idsWith } from '../stability/samples';

const KAPS = { problem: { catalog: 'kaps' }, steps: { pattern: [2, 3], count: 40 }, perturb: { y: 0.01 } };
const manifold = (fields: object) => runStudy({ kind: 'manifold', points: 2, ...KAPS, ...fields });

it("measures the distance from Kaps's manifold y = x²", () => {
  const { solution } = runStudy({ kind: 'trajectory', method: DAMPED, ...KAPS }).tables;
  const distances = manifold({ method: DAMPED }).tables.attraction['distance.y'];
  expect(distances).toHaveLength(41);
  distances.forEach((distance, n) =>
    expect(distance).toBeCloseTo(solution['value.y'][n] - solution['value.x'][n] ** 2, 14),
  );
});

it('finds the rate σ, and the distance εh^p that remains', () => {
  const result = manifold({ method: DAMPED, problem: FORCED });
  expect(idsWith(result, 'holds')).toHaveLength(result.checks.length);
  expect(result.values.contraction).toBeCloseTo(1 / 3, 1);
  expect(checkOf(result, 'distance-order-h')?.measured).toBeCloseTo(2, 1);
  expect(checkOf(result, 'distance-order-eps')?.measured).toBeCloseTo(1, 1);
});

it('finds the rate of implicit Euler', () => {
  const { values } = manifold({ method: 'bdf-1', params: { eps: 1e-4 }, steps: { count: 100 } });
  expect(Number(values.contraction) * 101).toBeCloseTo(1, 1);
});

it('needs double-double for a high order', () => {
  const order = (precision: string) =>
    checkOf(manifold({ method: 'bdf-6', steps: { count: 50 }, precision }), 'distance-order-h');
  expect(order('double')).toMatchObject({ status: 'inconclusive', message: expect.stringMatching(/double-double/) });
  expect(order('double-double')).toMatchObject({ status: 'holds', measured: expect.closeTo(6, 1) });
});

it('shows the trapezoidal rule as a counterexample', () => {
  const result = manifold({ method: 'adams-moulton-1' });
  expect(idsWith(result, 'fails')).toEqual(['method-hypotheses']);
  expect(checkOf(result, 'attraction')).toMatchObject({ status: 'not-applicable', measured: expect.closeTo(1, 2) });
});
