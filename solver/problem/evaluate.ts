import type { Algebra } from '../arithmetic/operations';
import type { Graph, NodeId } from './graph';

/** The values of the leaves. Only those that the expressions use are needed. */
export interface Leaves<T> {
  readonly time?: T;
  readonly states?: readonly T[];
  readonly params?: readonly T[];
}

export type Evaluator = <T>(algebra: Algebra<T>, leaves: Leaves<T>) => T[];

/** Interprets expressions in any algebra. It generates no code, so it also runs in the window. */
export function evaluator(graph: Graph, outputs: readonly NodeId[]): Evaluator {
  const order = graph.needed(outputs);
  const slots = new Map(order.map((id, slot) => [id, slot]));
  const slotOf = (id: NodeId): number => slots.get(id) ?? -1;
  const tape = order.map((id) => {
    const node = graph.nodes[id];
    const [a, b, c] = ['a' in node ? node.a : -1, 'b' in node ? node.b : -1, 'c' in node ? node.c : -1].map(slotOf);
    return { node, a, b, c };
  });
  const results = outputs.map(slotOf);

  return <T>(algebra: Algebra<T>, leaves: Leaves<T>): T[] => {
    const values: T[] = [];
    for (const { node, a, b, c } of tape) {
      let value: T | undefined;
      if (node.kind === 'binary') value = algebra.binary(node.op, values[a], values[b]);
      else if (node.kind === 'unary') value = algebra.unary(node.op, values[a]);
      else if (node.kind === 'select') value = algebra.select(values[a], values[b], values[c]);
      else if (node.kind === 'constant') value = algebra.constant(node.value);
      else if (node.kind === 'time') value = leaves.time;
      else value = (node.kind === 'state' ? leaves.states : leaves.params)?.[node.index];
      if (value === undefined) throw new Error(`an expression needs a ${node.kind} that was not given`);
      values.push(value);
    }
    return results.map((slot) => values[slot]);
  };
}
