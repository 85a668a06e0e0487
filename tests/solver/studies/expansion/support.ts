import { expect } from 'vitest';
import type { Result } from '../../../../solver/report/result';
import { runStudy } from '../../../../solver/studies/run';

export const expand = (study: object) =>
  runStudy({
    kind: 'expansion',
    method: 'implicit-euler',
    steps: { count: 16 },
    precision: 'double-double',
    levels: 3,
    ...study,
  });

export const PROTHERO_ROBINSON = { catalog: 'prothero-robinson' };
export const FULLY_COUPLED = { catalog: 'fully-coupled' };
export const TWO_PIECES = {
  pieces: [
    { until: 0.5, count: 10 },
    { until: 1, count: 20 },
  ],
};

export function checkOf(result: Result, id: string) {
  const check = result.checks.find((candidate) => candidate.id === id);
  if (!check) throw new Error(`no check ${id} among ${result.checks.map((each) => each.id)}`);
  return check;
}

export function expectCheck(result: Result, id: string, status: string, measured?: number, within = 0.2) {
  const check = checkOf(result, id);
  expect(check.status, check.message).toBe(status);
  if (measured !== undefined) expect(Math.abs((check.measured ?? NaN) - measured), check.message).toBeLessThan(within);
}

export function expectNear(got: number | undefined, wanted: number, rtol: number, atol = 0) {
  expect(Math.abs((got ?? NaN) - wanted), `${got} against ${wanted}`).toBeLessThanOrEqual(
    atol + rtol * Math.abs(wanted),
  );
}
