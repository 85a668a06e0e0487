import { Dd, dd } from '../arithmetic/dd';
import { ddAlgebra, type Algebra, type BinaryOp, type UnaryOp } from '../arithmetic/operations';

/** A node's index in its graph. Operands always come before the node that uses them. */
export type NodeId = number;

export type Node =
  | { readonly kind: 'constant'; readonly value: Dd }
  | { readonly kind: 'time' }
  | { readonly kind: 'state' | 'param'; readonly index: number }
  | { readonly kind: 'unary'; readonly op: UnaryOp; readonly a: NodeId }
  | { readonly kind: 'binary'; readonly op: BinaryOp; readonly a: NodeId; readonly b: NodeId }
  | { readonly kind: 'select'; readonly a: NodeId; readonly b: NodeId; readonly c: NodeId };

export function operands(node: Node): NodeId[] {
  if (node.kind === 'unary') return [node.a];
  if (node.kind === 'binary') return [node.a, node.b];
  return node.kind === 'select' ? [node.a, node.b, node.c] : [];
}

/** Bits that say what a node's value depends on. */
export const ON_TIME = 1;
export const ON_STATE = 2;
export const ON_PARAM = 4;

/**
 * Expressions with every common subexpression stored once. It holds numbers and no names, so no user's text
 * can reach generated code. It folds constants and drops neutral operands, but never regroups a sum or product.
 */
export class Graph implements Algebra<NodeId> {
  readonly nodes: Node[] = [];
  /** For each node, its ON_… bits. */
  readonly dependence: number[] = [];
  private readonly known = new Map<string, NodeId>();
  readonly zero = this.constant(0);
  readonly one = this.constant(1);

  constant(number: Dd | number): NodeId {
    const value = dd(number);
    return this.intern(`${value.hi} ${value.lo}`, { kind: 'constant', value }, 0);
  }

  time(): NodeId {
    return this.intern('time', { kind: 'time' }, ON_TIME);
  }

  state(index: number): NodeId {
    return this.intern(`state ${index}`, { kind: 'state', index }, ON_STATE);
  }

  param(index: number): NodeId {
    return this.intern(`param ${index}`, { kind: 'param', index }, ON_PARAM);
  }

  /** The node's value, if it is a constant. */
  valueOf(id: NodeId): Dd | undefined {
    const node = this.nodes[id];
    return node.kind === 'constant' ? node.value : undefined;
  }

  /** Whether the node depends on t and on no variable. It may hold params. */
  isTimed(id: NodeId): boolean {
    return (this.dependence[id] & (ON_TIME | ON_STATE)) === ON_TIME;
  }

  unary(op: UnaryOp, a: NodeId): NodeId {
    const operand = this.nodes[a];
    if (operand.kind === 'constant') return this.constant(ddAlgebra.unary(op, operand.value));
    if (op === 'neg' && operand.kind === 'unary' && operand.op === 'neg') return operand.a;
    return this.intern(`${op} ${a}`, { kind: 'unary', op, a }, this.dependence[a]);
  }

  binary(op: BinaryOp, a: NodeId, b: NodeId): NodeId {
    const [left, right] = [this.valueOf(a), this.valueOf(b)];
    if (left && right) return this.constant(ddAlgebra.binary(op, left, right));
    if ((op === 'add' || op === 'sub') && b === this.zero) return a;
    if ((op === 'mul' || op === 'div' || op === 'pow') && b === this.one) return a;
    if ((op === 'add' && a === this.zero) || (op === 'mul' && a === this.one)) return b;
    if (op === 'sub' && a === this.zero) return this.unary('neg', b);
    if (op === 'mul' && left?.compare(-1) === 0) return this.unary('neg', b);
    if (op === 'mul' && right?.compare(-1) === 0) return this.unary('neg', a);
    const key = (op === 'add' || op === 'mul') && a > b ? `${op} ${b} ${a}` : `${op} ${a} ${b}`;
    return this.intern(key, { kind: 'binary', op, a, b }, this.dependence[a] | this.dependence[b]);
  }

  select(a: NodeId, b: NodeId, c: NodeId): NodeId {
    const condition = this.valueOf(a);
    if (condition) return Number.isNaN(condition.hi) ? a : condition.hi === 0 ? c : b;
    if (b === c) return b;
    const dependence = this.dependence[a] | this.dependence[b] | this.dependence[c];
    return this.intern(`select ${a} ${b} ${c}`, { kind: 'select', a, b, c }, dependence);
  }

  /** The nodes that `outputs` need, operands first. */
  needed(outputs: readonly NodeId[]): NodeId[] {
    const found = new Set(outputs);
    for (const id of found) for (const operand of operands(this.nodes[id])) found.add(operand);
    return [...found].sort((a, b) => a - b);
  }

  private intern(key: string, node: Node, dependence: number): NodeId {
    let id = this.known.get(key);
    if (id === undefined) {
      id = this.nodes.push(node) - 1;
      this.dependence.push(dependence);
      this.known.set(key, id);
    }
    return id;
  }
}
