import { jacobianEntries } from '../../../problem/differentiate';
import { ON_PARAM, type Graph, type NodeId } from '../../../problem/graph';
import type { Problem } from '../../../problem/problem';
import { branchingOf } from '../smoothness';
import { eliminate, slotOf, type Pattern } from './linear/pattern';

/** What is known of a problem before its params are. */
export interface Structure {
  readonly graph: Graph;
  readonly rates: readonly NodeId[];
  /** The Jacobian's entries that are not identically zero, and their slots in the pattern. */
  readonly jacobian: readonly NodeId[];
  readonly jacobianSlots: readonly number[];
  readonly diagonal: readonly NodeId[];
  readonly pattern: Pattern;
  /** The nodes of both that depend on the params alone. */
  readonly fixed: readonly NodeId[];
  /** The operations in one evaluation. */
  readonly rateCost: number;
  readonly jacobianCost: number;
  /** Whether f is linear in y, with a matrix that depends on the params alone. */
  readonly linear: boolean;
}

export function analyzeStructure(problem: Problem): Structure {
  const { graph, variables } = problem;
  const rates = variables.map(({ rate }) => rate);
  const entries = jacobianEntries(graph, rates);
  const jacobian = entries.map(({ node }) => node);
  const diagonal = rates.map(() => graph.zero);
  for (const { row, column, node } of entries) if (row === column) diagonal[row] = node;
  const pattern = eliminate(rates.length, entries);
  const cost = (outputs: NodeId[]): number =>
    outputs.length + graph.needed(outputs).filter((id) => graph.dependence[id] & ~ON_PARAM).length;
  return {
    graph,
    rates,
    jacobian,
    jacobianSlots: entries.map((entry) => slotOf(pattern, entry)),
    diagonal,
    pattern,
    fixed: graph.needed([...rates, ...jacobian]).filter((id) => graph.dependence[id] === ON_PARAM),
    rateCost: cost(rates),
    jacobianCost: cost(jacobian),
    linear: !branchingOf(problem).onState && jacobian.every((id) => !(graph.dependence[id] & ~ON_PARAM)),
  };
}
