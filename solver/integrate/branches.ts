import type { Dd } from '../arithmetic/dd';
import { zeros, type Vector } from '../arithmetic/vector';
import { compile } from '../problem/compile';
import { ON_STATE, type Graph, type NodeId } from '../problem/graph';
import type { Model } from '../problem/problem';

/** A node whose value is constant while the given one keeps to one smooth branch. */
function branchMarker(graph: Graph, id: NodeId): NodeId[] {
  const node = graph.nodes[id];
  if (node.kind === 'unary') {
    if (node.op === 'abs') return [graph.unary('heav', node.a)];
    return ['sign', 'heav', 'floor'].includes(node.op) ? [id] : [];
  }
  if (node.kind !== 'binary') return [];
  if (node.op === 'min' || node.op === 'max') return [graph.binary('le', node.a, node.b)];
  return node.op === 'lt' || node.op === 'le' ? [id] : [];
}

/** A key that changes when a switch that depends on the state (if, abs, min…) changes sides. */
export function branchesOf({ problem: { graph, variables }, params }: Model): (t: Dd, y: Vector) => string {
  const markers = graph
    .needed(variables.map(({ rate }) => rate))
    .filter((id) => graph.dependence[id] & ON_STATE)
    .flatMap((id) => branchMarker(graph, id));
  if (markers.length === 0) return () => '';
  const field = compile(graph, markers, 'double-double')(params);
  const out = zeros(markers.length);
  return (t, y) => {
    field(t, y, out);
    return out.hi.join();
  };
}
