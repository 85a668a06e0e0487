import { log } from '../arithmetic/elementary';
import { dd } from '../arithmetic/dd';
import type { BinaryOp, UnaryOp } from '../arithmetic/operations';
import { ON_STATE, operands, type Graph, type NodeId } from './graph';

function unaryPartial(g: Graph, op: UnaryOp, a: NodeId, value: NodeId): NodeId {
  const square = (x: NodeId): NodeId => g.binary('mul', x, x);
  const reciprocal = (x: NodeId): NodeId => g.binary('div', g.one, x);
  const arcSlope = (): NodeId => reciprocal(g.unary('sqrt', g.binary('sub', g.one, square(a))));
  const rules: Record<UnaryOp, () => NodeId> = {
    neg: () => g.constant(-1),
    sin: () => g.unary('cos', a),
    cos: () => g.unary('neg', g.unary('sin', a)),
    tan: () => g.binary('add', g.one, square(value)),
    asin: arcSlope,
    acos: () => g.unary('neg', arcSlope()),
    atan: () => reciprocal(g.binary('add', g.one, square(a))),
    sinh: () => g.unary('cosh', a),
    cosh: () => g.unary('sinh', a),
    tanh: () => g.binary('sub', g.one, square(value)),
    exp: () => value,
    log: () => reciprocal(a),
    log10: () => reciprocal(g.binary('mul', g.constant(log(dd(10))), a)),
    sqrt: () => g.binary('div', g.constant(0.5), value),
    abs: () => g.unary('sign', a),
    sign: () => g.zero,
    heav: () => g.zero,
    floor: () => g.zero,
  };
  return rules[op]();
}

function binaryPartial(g: Graph, op: BinaryOp, a: NodeId, b: NodeId, value: NodeId, left: boolean): NodeId {
  switch (op) {
    case 'add':
      return g.one;
    case 'sub':
      return left ? g.one : g.constant(-1);
    case 'mul':
      return left ? b : a;
    case 'div':
      return left ? g.binary('div', g.one, b) : g.unary('neg', g.binary('div', value, b));
    case 'pow':
      if (!left) return g.binary('mul', value, g.unary('log', a));
      return b === g.zero ? g.zero : g.binary('mul', b, g.binary('pow', a, g.binary('sub', b, g.one)));
    case 'atan2': {
      const square = g.binary('add', g.binary('mul', a, a), g.binary('mul', b, b));
      return g.binary('div', left ? b : g.unary('neg', a), square);
    }
    default:
      return g.zero;
  }
}

/**
 * The chain rule at one node, from what is known of its operands (zero where nothing is).
 * Each partial derivative passes through `weigh`.
 */
function chain(g: Graph, id: NodeId, inner: (operand: NodeId) => NodeId, weigh = (x: NodeId) => x): NodeId {
  const node = g.nodes[id];
  // Selecting, rather than multiplying by 0, keeps a NaN in the branch not taken out of the result.
  if (node.kind === 'select') return g.select(node.a, inner(node.b), inner(node.c));
  const term = (operand: NodeId, partial: () => NodeId): NodeId => {
    const factor = inner(operand) === g.zero ? g.zero : weigh(partial());
    return factor === g.zero ? g.zero : g.binary('mul', factor, inner(operand));
  };
  if (node.kind === 'unary') return term(node.a, () => unaryPartial(g, node.op, node.a, id));
  if (node.kind !== 'binary') return g.zero;
  const { op, a, b } = node;
  if (op === 'min') return g.select(g.binary('le', a, b), inner(a), inner(b));
  if (op === 'max') return g.select(g.binary('le', a, b), inner(b), inner(a));
  const fromLeft = term(a, () => binaryPartial(g, op, a, b, id, true));
  return g.binary(
    'add',
    fromLeft,
    term(b, () => binaryPartial(g, op, a, b, id, false)),
  );
}

/** For each output, its derivatives that are not identically zero, by the leaf's position in `leaves`. */
export function gradients(graph: Graph, outputs: readonly NodeId[], leaves: readonly NodeId[]): Map<number, NodeId>[] {
  const known = new Map(leaves.map((leaf, i) => [leaf, new Map([[i, graph.one]])]));
  for (const id of graph.needed(outputs)) {
    if (known.has(id)) continue;
    const gradient = new Map<number, NodeId>();
    const reached = new Set(operands(graph.nodes[id]).flatMap((operand) => [...(known.get(operand)?.keys() ?? [])]));
    for (const i of reached) {
      const derivative = chain(graph, id, (operand) => known.get(operand)?.get(i) ?? graph.zero);
      if (derivative !== graph.zero) gradient.set(i, derivative);
    }
    known.set(id, gradient);
  }
  return outputs.map((id) => known.get(id) ?? new Map());
}

/** The partial derivative of each output by one leaf: the time, a state or a param. */
export function differentiate(graph: Graph, outputs: readonly NodeId[], leaf: NodeId): NodeId[] {
  return gradients(graph, outputs, [leaf]).map((gradient) => gradient.get(0) ?? graph.zero);
}

export interface JacobianEntry {
  readonly row: number;
  readonly column: number;
  readonly node: NodeId;
}

/** The entries of ∂outputs/∂states that are not identically zero, for as many states as outputs. */
export function jacobianEntries(graph: Graph, outputs: readonly NodeId[]): JacobianEntry[] {
  const states = outputs.map((_, i) => graph.state(i));
  return gradients(graph, outputs, states).flatMap((gradient, row) =>
    [...gradient].map(([column, node]) => ({ row, column, node })),
  );
}

/**
 * A running error bound (Wilkinson): times the unit roundoff, how far rounding can move each output.
 * Only nodes that depend on the leaves in `varying` (ON_… bits) count.
 */
export function roundingBounds(graph: Graph, outputs: readonly NodeId[], varying = ON_STATE): NodeId[] {
  const bounds = new Map<NodeId, NodeId>();
  const boundOf = (id: NodeId): NodeId => bounds.get(id) ?? graph.zero;
  const size = (id: NodeId): NodeId => graph.unary('abs', id);
  for (const id of graph.needed(outputs)) {
    if (graph.dependence[id] & varying) bounds.set(id, graph.binary('add', size(id), chain(graph, id, boundOf, size)));
  }
  return outputs.map(boundOf);
}
