import type { Result } from '../../../../solver/report/result';
import { runStudy } from '../../../../solver/studies/run';

/** Order 2, with σ = 1/3. */
export const DAMPED = { alpha: ['1/4', '-3/2', '5/4'], beta: [0, '1/4', '3/4'] };

/** Nonlinear and not autonomous, with coupling that changes along the solution x = cos t, y = 2 + sin t. */
export const FORCED = [
  'param eps = 1e-6',
  "x' = -sin(t) + x*y - cos(t)*(2 + sin(t))",
  "eps * y' = eps*cos(t) + (2 + sin(t))^2 - y^2 + x - cos(t)",
  'x(0) = 1',
  'y(0) = 2',
  't = 0 .. 1',
  'exact x = cos(t)',
  'exact y = 2 + sin(t)',
];

export const stability = (fields: object) =>
  runStudy({ kind: 'stability', problem: { catalog: 'kaps' }, method: 'bdf-2', steps: { count: 30 }, ...fields });

/** Without the further levels and values of ε. */
export const once = (fields: object) => stability({ levels: 1, epsilons: [], ...fields });

export const checkOf = ({ checks }: Result, id: string) => checks.find((check) => check.id === id);

export const idsWith = ({ checks }: Result, status: string) =>
  checks.filter((check) => check.status === status).map(({ id }) => id);
