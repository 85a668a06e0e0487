import { ON_STATE, ON_TIME } from '../../problem/graph';
import type { Problem } from '../../problem/problem';

/** Which of a problem's arguments its equations have jumps or kinks in. */
export interface Branching {
  readonly onTime: boolean;
  readonly onState: boolean;
  /** Whether they depend on t at all. */
  readonly forced: boolean;
}

const BRANCHING = new Set(['heav', 'sign', 'abs', 'floor', 'min', 'max', 'lt', 'le', 'eq', 'ne']);
const known = new WeakMap<Problem, Branching>();

function findBranching({ graph, variables }: Problem): Branching {
  const dependences = graph.needed(variables.map(({ rate }) => rate)).flatMap((id) => {
    const node = graph.nodes[id];
    return 'op' in node && BRANCHING.has(node.op) ? graph.dependence[id] : [];
  });
  return {
    onTime: dependences.some((bits) => bits & ON_TIME),
    onState: dependences.some((bits) => bits & ON_STATE),
    forced: variables.some(({ rate }) => graph.dependence[rate] & ON_TIME),
  };
}

export function branchingOf(problem: Problem): Branching {
  let branching = known.get(problem);
  if (!branching) known.set(problem, (branching = findBranching(problem)));
  return branching;
}
