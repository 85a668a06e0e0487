/** The classical families, built from their defining conditions (Hairer and Wanner, Solving ODEs II, IV.5). */
import { Dd } from '../arithmetic/dd';
import { lagrange, lagrangeIntegral, quadratureNodes } from '../arithmetic/polynomials';
import type { RungeKutta } from './method';

export type Tableau = Pick<RungeKutta, 'A' | 'b' | 'c'>;

const weightsUpTo = (c: readonly Dd[], end: Dd): Dd[] => c.map((_, j) => lagrangeIntegral(c, j, Dd.ZERO, end));

/** Condition C(s). */
function collocation(c: readonly Dd[]): Tableau {
  return { A: c.map((node) => weightsUpTo(c, node)), b: weightsUpTo(c, Dd.ONE), c };
}

export const gauss = (s: number): Tableau => collocation(quadratureNodes(s, 'none'));
export const radauIIA = (s: number): Tableau => collocation(quadratureNodes(s, 'right'));
export const lobattoIIIA = (s: number): Tableau => collocation(quadratureNodes(s, 'both'));

/** Condition D(s). */
export function radauIA(s: number): Tableau {
  const c = quadratureNodes(s, 'left');
  const b = weightsUpTo(c, Dd.ONE);
  return { A: c.map((_, i) => c.map((node, j) => lagrangeIntegral(c, i, node, Dd.ONE).mul(b[j]).div(b[i]))), b, c };
}

/** a_i1 = b_1, and condition C(s − 1). */
export function lobattoIIIC(s: number): Tableau {
  const c = quadratureNodes(s, 'both');
  const b = weightsUpTo(c, Dd.ONE);
  const later = c.slice(1);
  const row = (node: Dd): Dd[] => [
    b[0],
    ...weightsUpTo(later, node).map((weight, j) => weight.sub(b[0].mul(lagrange(later, j, Dd.ZERO)))),
  ];
  return { A: [...c.slice(0, -1).map(row), b], b, c };
}
