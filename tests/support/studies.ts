import { expect } from 'vitest';
import { runStudy } from '../../solver/studies/run';
import type { Result } from '../../solver/report/result';

/** Runs a study in double-double. A problem given as one word is the catalog's. */
export function study(kind: string, problem: string | string[], method: unknown, steps: unknown, more = {}): Result {
  const source = typeof problem === 'string' ? { catalog: problem } : problem;
  return runStudy({ kind, problem: source, method, steps, precision: 'double-double', ...more });
}

export function expectClose(actual: ArrayLike<number>, expected: number[], rtol: number) {
  expect(actual).toHaveLength(expected.length);
  expected.forEach((value, i) =>
    expect(Math.abs(actual[i] - value), `${actual[i]} for ${value}`).toBeLessThanOrEqual(rtol * Math.abs(value)),
  );
}

export const checkOf = (result: Result, id: string) => result.checks.find((check) => check.id === id)!;
export const figureOf = (result: Result, id: string) => result.figures.find((figure) => figure.id === id)!;
export const statuses = (result: Result) => Object.fromEntries(result.checks.map(({ id, status }) => [id, status]));

/** Order 3, stage order 1, R(∞) = −1/2. */
export const HALF_DAMPING = {
  A: [
    ['1/2', '-sqrt(3)/6'],
    ['sqrt(3)/6', '1/2'],
  ],
  b: ['1/2', '1/2'],
};
