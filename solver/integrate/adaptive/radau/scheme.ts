/** The constants of Radau IIA in the form that the solver uses (Hairer and Wanner, Solving ODEs II, IV.8). */
import { Dd, dd, dot } from '../../../arithmetic/dd';
import { apply, eigenvalues, inverse, linearSolver, rounded, transpose } from '../../../arithmetic/matrix';
import type { DdMatrix, Eigenvalue } from '../../../arithmetic/matrix';
import { lagrangeSlope, quadratureNodes } from '../../../arithmetic/polynomials';

export const MOST_STAGES = 7;

/** A⁻¹ = T Λ T⁻¹, where Λ holds γ and then a block (α −β; β α) for each complex pair. */
export interface Scheme {
  readonly stages: number;
  readonly c: readonly number[];
  readonly gamma: number;
  readonly pairs: readonly { readonly alpha: number; readonly beta: number }[];
  readonly T: readonly (readonly number[])[];
  readonly inverseT: readonly (readonly number[])[];
  /** Weights on the stage increments that give h times the collocation polynomial's slope at each end. */
  readonly startSlope: readonly number[];
  readonly endSlope: readonly number[];
  /** The nodes of that polynomial's Newton form: c backwards, then 0. */
  readonly knots: readonly number[];
  /** The error estimate over the solution's divided difference of order s + 1, where the problem is not stiff. */
  readonly errorConstant: number;
  /** For each stage, one over the product of its distances from the other knots. */
  readonly barycentric: readonly number[];
  /** The largest size, within the step, of the product of the distances from all knots. */
  readonly knotProduct: number;
  /** The stage nearest the middle of the step. */
  readonly middle: number;
}

/** Inverse iteration in double-double for the eigenvector p − iq whose last entry is 1. */
function eigenvector(matrix: DdMatrix, { re, im }: Eigenvalue): [p: Dd[], q: Dd[]] {
  const s = matrix.length;
  const shifted = matrix.map((row, i) => row.map((entry, j) => (i === j ? entry.sub(re) : entry)));
  const coupling = (i: number, value: number): Dd[] => matrix.map((_, j) => dd(i === j ? value : 0));
  const solve = linearSolver([
    ...shifted.map((row, i) => [...row, ...coupling(i, -im)]),
    ...shifted.map((row, i) => [...coupling(i, im), ...row]),
  ]);
  if (!solve) throw new Error('an eigenvalue of Radau IIA is irrational');
  const vector = solve(solve(Array.from({ length: 2 * s }, (_, i) => dd(i === 0 ? 1 : 0))));
  const [p, q] = [vector.slice(0, s), vector.slice(s)];
  const last = [p[s - 1], q[s - 1]];
  const size = dot(last, last);
  return [p.map((_, i) => dot([p[i], q[i]], last).div(size)), p.map((_, i) => dot([q[i], p[i].neg()], last).div(size))];
}

function build(stages: number): Scheme {
  const c = quadratureNodes(stages, 'right');
  const nodes = [Dd.ZERO, ...c];
  // Collocation makes A⁻¹ the matrix that differentiates a polynomial through 0.
  const [startSlope, ...inverseA] = nodes.map((_, i) => c.map((_, j) => lagrangeSlope(nodes, j + 1, i)));
  const vectors = eigenvalues(rounded(inverseA))
    .filter(({ im }) => im >= 0)
    .sort((a, b) => a.im - b.im)
    .map((value) => eigenvector(inverseA, value));
  const T = transpose([vectors[0][0], ...vectors.slice(1).flat()]);
  const [real, ...pairs] = vectors.map(([p, q]) => ({
    alpha: apply(inverseA, p)[stages - 1].hi,
    beta: -apply(inverseA, q)[stages - 1].hi,
  }));
  const [own, start, end] = rounded([c, startSlope, inverseA[stages - 1]]);
  const knots = [0, ...own].reverse();
  const distances = (x: number): number => knots.reduce((all, knot) => (knot === x ? all : all * (x - knot)), 1);
  return {
    stages,
    c: own,
    gamma: real.alpha,
    pairs,
    T: rounded(T),
    inverseT: rounded(inverse(T) ?? []),
    startSlope: start,
    endSlope: end,
    knots,
    barycentric: own.map((node) => 1 / distances(node)),
    knotProduct: Math.max(...own.map((node, j) => Math.abs(distances((node + (own[j - 1] ?? 0)) / 2)))),
    errorConstant: own.reduce((product, node) => product * node, (stages + 1) / real.alpha),
    middle: (stages - 1) / 2,
  };
}

const schemes: Scheme[] = [];

/** For an odd number of stages. */
export const radauScheme = (stages: number): Scheme => (schemes[stages] ??= build(stages));
