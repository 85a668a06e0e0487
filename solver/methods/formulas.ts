/** Multistep formulas on even and uneven steps. */
import { Dd, dd, dot, sum } from '../arithmetic/dd';
import { lagrange, lagrangeIntegral, lagrangeSlope } from '../arithmetic/polynomials';
import type { Coefficients, Multistep } from './method';

const evenNodes = (k: number): Dd[] => Array.from({ length: k + 1 }, (_, i) => dd(i - k));

/** The α that make the formula exact for polynomials of degree k. */
function alphaFor(beta: readonly Dd[], nodes: readonly Dd[]): Dd[] {
  return nodes.map((_, i) =>
    sum(beta.map((weight, j) => (weight.hi ? weight.mul(lagrangeSlope(nodes, i, j)) : weight))),
  );
}

/** The β that make it exact for degree k + 1, or for degree k if it is to stay explicit. */
function betaFor(alpha: readonly Dd[], nodes: readonly Dd[], explicit: boolean): Dd[] {
  const used = explicit ? nodes.slice(0, -1) : nodes;
  const beta = used.map((_, j) =>
    sum(alpha.map((weight, i) => (weight.hi ? weight.mul(lagrangeIntegral(used, j, Dd.ZERO, nodes[i])) : weight))),
  );
  return explicit ? [...beta, Dd.ZERO] : beta;
}

export function bdf(k: number): Coefficients {
  const beta = evenNodes(k).map((_, i) => dd(i === k ? 1 : 0));
  return { alpha: alphaFor(beta, evenNodes(k)), beta };
}

export function adamsMoulton(k: number): Coefficients {
  const alpha = evenNodes(k).map((_, i) => dd(i === k ? 1 : i === k - 1 ? -1 : 0));
  return { alpha, beta: betaFor(alpha, evenNodes(k), false) };
}

/** Patterns, geometric steps and their refinements repeat a few sets of ratios. */
const REMEMBERED = 24;

/** Steps are differences of rounded times, so equal ratios differ by up to 10⁻³² times the number of steps. */
function isSamePattern(a: readonly Dd[], b: readonly Dd[]): boolean {
  for (let i = 0; i < a.length; i++) if (a[i].hi !== b[i].hi || Math.abs(a[i].lo - b[i].lo) > 1e-26) return false;
  return true;
}

/**
 * The method's coefficients as a function of its k steps, oldest first.
 *
 * A formula of less than the highest order keeps its defect on each polynomial. So it is the formula that the
 * user wrote when the steps are even, and it has the same order when they are not.
 */
export function variableCoefficients(method: Multistep): (steps: readonly Dd[]) => Coefficients {
  const { alpha, beta, vary } = method;
  const k = alpha.length - 1;
  const even = evenNodes(k);
  const explicit = vary === 'beta' && beta[k].hi === 0;
  const best = (nodes: readonly Dd[]): Dd[] =>
    vary === 'alpha' ? alphaFor(beta, nodes) : betaFor(alpha, nodes, explicit);
  const defect = best(even).map((value, i) => method[vary][i].sub(value));
  const size = Math.max(...method[vary].map((value) => Math.abs(value.hi)));
  const hasDefect = defect.some((value) => Math.abs(value.hi) > 1e-28 * size);

  const compute = (nodes: readonly Dd[]): Coefficients => {
    const varied = best(nodes);
    const used = explicit ? nodes.slice(0, -1) : nodes;
    for (let i = 0; hasDefect && i < used.length; i++) {
      const values = even.map((node) => lagrange(used, i, node));
      varied[i] = varied[i].add(dot(defect, values));
    }
    return vary === 'alpha' ? { alpha: varied, beta } : { alpha, beta: varied };
  };

  const recent: { nodes: readonly Dd[]; coefficients: Coefficients }[] = [];
  return (steps) => {
    const last = steps[k - 1];
    if (steps.every((step) => Math.abs(step.sub(last).hi) <= 1e-31 * last.hi)) return method;
    const nodes = [Dd.ZERO, Dd.ONE.neg()];
    for (let i = k - 2; i >= 0; i--) nodes.push(nodes[k - 1 - i].sub(steps[i].div(last)));
    nodes.reverse();
    const known = recent.find((entry) => isSamePattern(entry.nodes, nodes));
    if (known) return known.coefficients;
    if (recent.unshift({ nodes, coefficients: compute(nodes) }) > REMEMBERED) recent.pop();
    return recent[0].coefficients;
  };
}
