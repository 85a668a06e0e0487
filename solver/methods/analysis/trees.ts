/** Rooted trees, each of which stands for one order condition (Hairer, Nørsett and Wanner, Solving ODEs I, II.2). */

export interface Tree {
  readonly order: number;
  /** γ: the condition is Σ b_i Φ_i = 1/γ. */
  readonly density: number;
  readonly children: readonly Tree[];
}

export const LEAF: Tree = { order: 1, density: 1, children: [] };
/** A derivative by t. It weighs c_i where a plain leaf weighs Σ_j a_ij, so it matters only if the two differ. */
export const TIME_LEAF: Tree = { ...LEAF };

export function graft(children: readonly Tree[]): Tree {
  const order = children.reduce((total, child) => total + child.order, 1);
  return { order, density: children.reduce((product, child) => product * child.density, order), children };
}

/** Yields the trees of order 1, then those of order 2, and so on; the bushiest of an order comes first. */
export function* treesByOrder(withTime: boolean): Generator<readonly Tree[], never> {
  const branches = withTime ? [TIME_LEAF, LEAF] : [LEAF];
  function* forests(order: number, from: number): Generator<Tree[]> {
    if (order === 0) yield [];
    for (let i = from; i < branches.length && branches[i].order <= order; i++) {
      for (const rest of forests(order - branches[i].order, i)) yield [branches[i], ...rest];
    }
  }
  yield [LEAF];
  for (let order = 2; ; order++) {
    const trees = Array.from(forests(order - 1, 0), graft);
    yield trees;
    for (const tree of trees) branches.push(tree);
  }
}

const INDICES = 'ijklmnpqruvwxyzabcdefgh';

/** The left side of the tree's condition, such as `b_{i} a_{ij} c_{j}^{2}`. It reads as markup and as TeX. */
export function summand(tree: Tree, withTime: boolean): string {
  let used = 0;
  const factors = (node: Tree, index: string): string[] => {
    const isNode = (child: Tree): boolean => child === TIME_LEAF || (child === LEAF && !withTime);
    const power = node.children.filter(isNode).length;
    const inner = node.children
      .filter((child) => !isNode(child))
      .flatMap((child) => {
        const next = INDICES[++used];
        return [`a_{${index}${next}}`, ...factors(child, next)];
      });
    return power === 0 ? inner : [`c_{${index}}${power > 1 ? `^{${power}}` : ''}`, ...inner];
  };
  return ['b_{i}', ...factors(tree, 'i')].join(' ');
}

/** Butcher's brackets, such as `[τ,[τ]]`. */
export function brackets(tree: Tree): string {
  if (tree.order === 1) return tree === LEAF ? 'τ' : 't';
  return `[${tree.children.map(brackets).join(',')}]`;
}
