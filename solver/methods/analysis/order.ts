/** The order of a Runge-Kutta method, by simplifying assumptions where they decide it and else by rooted trees. */
import { Dd, dot, sum } from '../../arithmetic/dd';
import { apply, transpose } from '../../arithmetic/matrix';
import type { Tableau } from '../tableaus';
import { brackets, graft, LEAF, summand, TIME_LEAF, treesByOrder, type Tree } from './trees';
import { allVanish, vanishes, type Copies } from './uncertainty';

/** An order condition that does not hold. */
export interface FailedCondition {
  readonly order: number;
  /** The left side as a figure's markup: `Σ b_{i} c_{i}^{2}`. */
  readonly text: string;
  readonly tex: string;
  /** The right side: `1/3`. */
  readonly required: string;
  /** What the left side comes to. */
  readonly actual: number;
  /** The left side less the right. */
  readonly residual: number;
  /** For a Runge-Kutta method, the rooted tree in Butcher's brackets. */
  readonly tree?: string;
}

/** The largest arguments for which Butcher's simplifying assumptions hold. */
export interface Simplifying {
  readonly B: number;
  readonly C: number;
  readonly D: number;
}

/** There are 20,299 trees up to this order, and three times as many with each further one. */
const HIGHEST_TREE = 13;

// Powers of 2x − 1 span the same polynomials as powers of x, and show a high condition's failure in fewer digits.
const power = (x: Dd, k: number): Dd => x.mul(2).sub(1).power(k);
const integral = (x: Dd, k: number): Dd =>
  power(x, k + 1)
    .add(k % 2 ? -1 : 1)
    .div(2 * k + 2);

export function simplifyingAssumptions(copies: Copies<Tableau>): Simplifying {
  const reach = (residuals: (tableau: Tableau, powers: Dd[], k: number) => Dd[]): number => {
    const at = (k: number): Dd[][] =>
      copies.map((tableau) => {
        const powers = tableau.c.map((node) => power(node, k));
        return residuals(tableau, powers, k);
      });
    let k = 0;
    while (k < 2 * copies[0].b.length && allVanish(at(k))) k++;
    return k;
  };
  return {
    B: reach(({ b }, powers, k) => [dot(b, powers).sub(integral(Dd.ONE, k))]),
    C: reach(({ A, c }, powers, k) => A.map((row, i) => dot(row, powers).sub(integral(c[i], k)))),
    D: reach(({ A, b, c }, powers, k) => {
      const weighted = powers.map((value, i) => value.mul(b[i]));
      return apply(transpose(A), weighted).map((x, j) => x.sub(b[j].mul(integral(Dd.ONE, k).sub(integral(c[j], k)))));
    }),
  };
}

/** Σ b_i Φ_i as a function of the tree. */
function elementaryWeights({ A, b, c }: Tableau): (tree: Tree) => Dd {
  const branches = new Map<Tree, readonly Dd[]>([
    [TIME_LEAF, c],
    [LEAF, A.map(sum)],
  ]);
  const branch = (tree: Tree): readonly Dd[] => {
    const known = branches.get(tree) ?? apply(A, stages(tree));
    branches.set(tree, known);
    return known;
  };
  const stages = (tree: Tree): Dd[] => {
    const factors = tree.children.map(branch);
    return b.map((_, i) => factors.reduce((product, factor) => product.mul(factor[i]), Dd.ONE));
  };
  return (tree) => dot(b, stages(tree));
}

/** The order, and the first condition of the next order that fails. Without that, the order is a lower bound. */
export function orderOf(copies: Copies<Tableau>): { order: number; failedCondition?: FailedCondition } {
  const { B, C, D } = simplifyingAssumptions(copies);
  const withTime = C === 0;
  const weights = copies.map(elementaryWeights);
  const residuals = (tree: Tree): Dd[] => weights.map((weight) => weight(tree).sub(Dd.ONE.div(tree.density)));
  const failsAt = (tree: Tree): ReturnType<typeof orderOf> => ({
    order: tree.order - 1,
    failedCondition: {
      order: tree.order,
      text: `Σ ${summand(tree, withTime)}`,
      tex: `\\sum ${summand(tree, withTime)}`,
      required: tree.density === 1 ? '1' : `1/${tree.density}`,
      actual: weights[0](tree).hi,
      residual: residuals(tree)[0].hi,
      tree: brackets(tree),
    },
  });

  // Butcher's theorem (Solving ODEs II, IV.5.1).
  const proved = withTime ? 0 : Math.min(B, C + D + 1, 2 * C + 2);
  const highest = withTime ? HIGHEST_TREE - 4 : HIGHEST_TREE;
  if (proved < B && proved >= highest) return { order: proved };
  const levels = treesByOrder(withTime);
  for (let order = 1; order <= B && proved < B; order++) {
    if (order > highest) return { order: highest };
    const trees = levels.next().value;
    const failing = order > proved && trees.find((tree) => !vanishes(residuals(tree)));
    if (failing) return failsAt(failing);
  }
  return failsAt(B === 0 ? LEAF : graft(Array<Tree>(B).fill(withTime ? TIME_LEAF : LEAF)));
}
