import { describe, expect, it } from 'vitest';
import { parseStudy } from '../../../solver/studies/schema';
import { expandVariants } from '../../../solver/studies/variants';
import { expectClose, figureOf, study } from '../../support/studies';

const DECAY = ['param k = 1', "y' = -k*y", 'y(0) = 1', 't = 0 .. 1'];
const BASE = { kind: 'trajectory', problem: DECAY, method: 'rk4', steps: { count: 2 } };

describe('a study with a fault', () => {
  it.each([
    [[], /JSON object/],
    [{ ...BASE, kind: 'trajectroy' }, /^kind: .*trajectory/],
    [{ ...BASE, presicion: 'double' }, /^presicion: unknown field.*precision/],
    [{ ...BASE, method: undefined }, /^method: this field is missing/],
    [{ ...BASE, steps: { count: 2, hh: 1 } }, /^steps\.hh: unknown field/],
    [{ ...BASE, steps: { pieces: [{ until: 1, h: true }] } }, /^steps\.pieces\[0\]\.h: expected a number/],
    [{ ...BASE, method: { A: [[1]], b: [1], d: 1 } }, /^method\.d: unknown field/],
    [{ ...BASE, kind: 'convergence', levels: 99 }, /^levels: it must be at most 20/],
    [{ ...BASE, sweep: { param: 'q', values: [1] } }, /^sweep\.param: the problem has no param q/],
    [{ ...BASE, compare: ['bdf-9'] }, /^compare\[0\]: there is no method/],
    [
      { ...BASE, compare: ['bdf-1'], sweep: { param: 'k', from: 1, to: 2, count: 300 } },
      /600 runs are more than the limit/,
    ],
  ])('is refused by field: %j', (json, message) => {
    expect(() => expandVariants(parseStudy(json))).toThrow(message);
  });
});

describe('comparisons and sweeps', () => {
  it('run every combination', () => {
    const result = study(
      'trajectory',
      DECAY,
      'implicit-euler',
      { count: 1 },
      {
        compare: ['midpoint'],
        stepsName: 'one',
        compareSteps: [{ name: 'two', steps: { count: 2 } }],
        sweep: { param: 'k', values: [1, '1 + 2'] },
      },
    );
    const end = (label: string) => result.tables[`solution [${label}]`]['value.y'].slice(-1);
    expectClose(end('Implicit Euler, one, k = 1'), [1 / 2], 1e-16);
    expectClose(end('Midpoint rule, two, k = 3'), [1 / 49], 1e-16);
    expect(new Set(figureOf(result, 'solution').layers.map(({ color }) => color)).size).toBe(8);
  });

  it('meet the powers of ten, and tabulate the values', () => {
    const sweep = { param: 'k', from: 1e-3, to: 1, count: 4 };
    const { sweep: table } = study('trajectory', DECAY, 'explicit-euler', { count: 1 }, { sweep, errors: true }).tables;
    expect([...table['param.k']]).toEqual([1e-3, 0.01, 0.1, 1]);
    expectClose(
      table.largestError,
      [1e-3, 0.01, 0.1, 1].map((k) => Math.expm1(-k) + k),
      1e-12,
    );
  });

  it('keep the other runs when one fails', () => {
    const result = study(
      'trajectory',
      ["y' = y^2", 'y(0) = 1', 't = 0 .. 0.5'],
      'rk4',
      { count: 1 },
      { compare: ['implicit-euler'] },
    );
    expect(result.failure).toMatch(/^Implicit Euler: step 1/);
    expect(result.tables['solution [Classical Runge-Kutta]'].t).toHaveLength(2);
  });

  it('draw what the methods share once, and keep their checks apart', () => {
    const result = study(
      'manifold',
      'kaps',
      'radau-iia-2',
      { count: 4 },
      { compare: ['gauss-2'], points: 3, precision: 'double' },
    );
    expect(figureOf(result, 'phase-plane').layers.filter(({ name }) => name === 'slow manifold')).toHaveLength(1);
    const ofId = (id: string) => result.checks.filter((check) => check.id === id).map(({ status }) => status);
    expect([ofId('fast-stability'), ofId('method-hypotheses')]).toEqual([['holds'], ['holds', 'fails']]);
  });
});
