import { jacobianEntries } from '../../../problem/differentiate';
import { ON_PARAM, type Graph, type NodeId } from '../../../problem/graph';
import type { Problem } from '../../../problem/problem';
import { eliminate, slotOf, type Pattern } from './linear/pattern';

/** What is known of a problem before its params are. */
export interface Structure {
  readonly graph: Graph;
  readonly rates: readonly NodeId[];
  /** The Jacobian's entries that are not identically zero, and their slots in the pattern. */
  readonly jacobian: readonly NodeId[];
  readonly jacobianSlots: readonly number[];
  readonly pattern: Pattern;
  /** The nodes of both that depend on the params alone. */
  readonly fixed: readonly NodeId[];
  /** The operations in one evaluation. */
  readonly rateCost: number;
  readonly jacobianCost: number;
}

export function analyzeStructure({ graph, variables }: Problem): Structure {
  const rates = variables.map(({ rate }) => rate);
  const entries = jacobianEntries(graph, rates);
  const jacobian = entries.map(({ node }) => node);
  const pattern = eliminate(rates.length, entries);
  const cost = (outputs: NodeId[]): number =>
    outputs.length + graph.needed(outputs).filter((id) => graph.dependence[id] & ~ON_PARAM).length;
  return {
    graph,
    rates,
    jacobian,
    jacobianSlots: entries.map((entry) => slotOf(pattern, entry)),
    pattern,
    fixed: graph.needed([...rates, ...jacobian]).filter((id) => graph.dependence[id] === ON_PARAM),
    rateCost: cost(rates),
    jacobianCost: cost(jacobian),
  };
}
