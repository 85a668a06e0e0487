/** Lagrange interpolation and Gaussian quadrature in double-double. Product forms keep the digits that Vandermonde systems lose. */
import { Dd, dd, sum } from './dd';

/** The polynomial that is 1 at node j and 0 at the others, at x. */
export function lagrange(nodes: readonly Dd[], j: number, x: Dd): Dd {
  let above = Dd.ONE;
  let below = Dd.ONE;
  nodes.forEach((node, m) => {
    if (m === j) return;
    above = above.mul(x.sub(node));
    below = below.mul(nodes[j].sub(node));
  });
  return above.div(below);
}

/** The derivative of Lagrange polynomial j at node i. */
export function lagrangeSlope(nodes: readonly Dd[], j: number, i: number): Dd {
  const others = nodes.filter((_, m) => m !== i);
  if (i === j) return sum(others.map((node) => Dd.ONE.div(nodes[i].sub(node))));
  return lagrange(others, j < i ? j : j - 1, nodes[i]).div(nodes[j].sub(nodes[i]));
}

export function lagrangeIntegral(nodes: readonly Dd[], j: number, from: Dd, to: Dd): Dd {
  const width = to.sub(from);
  const rule = gaussRule(Math.ceil(nodes.length / 2));
  return sum(rule.map(({ node, weight }) => weight.mul(lagrange(nodes, j, from.add(node.mul(width)))))).mul(width);
}

/** The Legendre polynomials of degrees 0 to n, at x in [−1, 1]. */
function legendre(n: number, x: Dd): Dd[] {
  const values = [Dd.ONE, x];
  for (let k = 1; k < n; k++) {
    values.push(
      x
        .mul(values[k])
        .mul(2 * k + 1)
        .sub(values[k - 1].mul(k))
        .div(k + 1),
    );
  }
  return values;
}

/** The zeros of p inside (−1, 1), which are simple and no closer than those of a Legendre polynomial of degree s. */
function innerZeros(s: number, p: (x: Dd) => Dd): Dd[] {
  const cells = 8 * s + 1;
  const marks = Array.from({ length: cells - 1 }, (_, i) => dd(-Math.cos((Math.PI * (i + 1)) / cells)));
  const values = marks.map(p);
  const zeros: Dd[] = [];
  for (let i = 1; i < marks.length; i++) {
    if (values[i - 1].hi * values[i].hi > 0) continue;
    let [a, b, atA, atB] = [marks[i - 1], marks[i], values[i - 1], values[i]];
    while (Math.abs(b.sub(a).hi) > 1e-24) {
      const secant = b.sub(atB.mul(b.sub(a)).div(atB.sub(atA)));
      [a, atA, b, atB] = [b, atB, secant, p(secant)];
    }
    zeros.push(b);
  }
  return zeros;
}

/** The s nodes in [0, 1] of the most exact quadrature rule that includes the given ends. */
export function quadratureNodes(s: number, ends: 'none' | 'left' | 'right' | 'both'): Dd[] {
  const polynomial = (x: Dd): Dd => {
    const p = legendre(s, x);
    if (ends === 'none') return p[s];
    return ends === 'left' ? p[s].add(p[s - 1]) : p[s].sub(p[ends === 'right' ? s - 1 : s - 2]);
  };
  return [
    ...(ends === 'left' || ends === 'both' ? [Dd.ZERO] : []),
    ...innerZeros(s, polynomial).map((x) => x.add(1).mul(0.5)),
    ...(ends === 'right' || ends === 'both' ? [Dd.ONE] : []),
  ];
}

type Rule = readonly { readonly node: Dd; readonly weight: Dd }[];
const gaussRules: Rule[] = [];

/** Gauss-Legendre quadrature on [0, 1]. */
export function gaussRule(s: number): Rule {
  return (gaussRules[s] ??= quadratureNodes(s, 'none').map((node) => {
    const squares = legendre(s, node.mul(2).sub(1)).slice(0, s);
    return { node, weight: Dd.ONE.div(sum(squares.map((p, k) => p.mul(p).mul(2 * k + 1)))) };
  }));
}
