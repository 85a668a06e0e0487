import { decimal } from '../arithmetic/dd';
import { PI } from '../arithmetic/elementary';
import type { BinaryOp } from '../arithmetic/operations';
import { InputError } from '../input/errors';
import { LIMITS } from '../input/limits';
import { didYouMean, excerpt } from '../input/suggest';
import { BUILT_INS, KEYWORDS } from './functions';
import type { Graph, NodeId } from './graph';
import type { Call, Expression, Name, Operator, StatementOf } from './syntax/tree';

const OPERATIONS: Record<Operator, BinaryOp> = {
  ...{ '+': 'add', '-': 'sub', '*': 'mul', '/': 'div', '^': 'pow', and: 'and', or: 'or' },
  ...{ '<': 'lt', '<=': 'le', '>': 'lt', '>=': 'le', '==': 'eq', '!=': 'ne' },
} as const;

/** One bracket or call holds at most this many levels of a tree: one for each precedence, a sign, and itself. */
const LEVELS_PER_NESTING = 8;

type Arguments = ReadonlyMap<string, NodeId>;
const NO_ARGUMENTS: Arguments = new Map();

/** What names mean, and the translation of expressions into a graph with the functions expanded. */
export class Scope {
  readonly values = new Map<string, NodeId>();
  readonly functions = new Map<string, StatementOf<'function'>>();
  private readonly expanded = new Map<string, NodeId>();
  private operations = 0;

  constructor(readonly graph: Graph) {
    for (const name of ['pi', 'π']) this.values.set(name, graph.constant(PI));
  }

  /** Whether the limit on operations has been passed, so that nothing more can be built. */
  get exhausted(): boolean {
    return this.operations > LIMITS.operations;
  }

  /** Throws unless the name or call is known and used as what it is. `locals` are a function's arguments. */
  check(reference: Name | Call, locals?: ReadonlySet<string>): void {
    const { name, at } = reference.kind === 'call' ? reference.callee : reference;
    const isValue = locals?.has(name) || this.values.has(name);
    const callee = this.functions.get(name) ?? BUILT_INS.get(name);
    const shown = excerpt(name);
    if (reference.kind === 'name') {
      if (isValue) return;
      if (callee) throw new InputError(`${shown} is a function; write ${shown}(…)`, at);
      if (name === 'smooth') throw new InputError('"smooth" can only be a whole initial value: z(0) = smooth', at);
      if (KEYWORDS.includes(name)) throw new InputError(`"${name}" can only start a statement`, at);
      const hint = name === 'e' ? '; the exponential function is exp(…)' : didYouMean(name, this.values.keys());
      throw new InputError(`unknown name ${shown}${hint}`, at);
    }
    if (isValue) throw new InputError(`${shown} is no function; write ${shown} alone, or ${shown}*(…)`, at);
    if (!callee) {
      const hint = didYouMean(name, [...BUILT_INS.keys(), ...this.functions.keys()]);
      throw new InputError(`unknown function ${shown}${hint}`, at);
    }
    const [wanted, given, variadic] = [callee.args.length, reference.args.length, 'variadic' in callee];
    if (given === wanted || (variadic && given > wanted)) return;
    const count = `${variadic ? 'at least ' : ''}${wanted} argument${wanted === 1 ? '' : 's'}`;
    throw new InputError(`${shown} takes ${count}, not ${given}`, reference.at);
  }

  /** The node for an expression whose references have passed `check`. */
  build(expression: Expression): NodeId {
    try {
      return this.translate(expression, NO_ARGUMENTS, 0);
    } catch (error) {
      throw error instanceof InputError ? error.within(expression.at) : error;
    }
  }

  private translate(expression: Expression, args: Arguments, depth: number): NodeId {
    const { graph } = this;
    const inner = (part: Expression): NodeId => this.translate(part, args, depth + 1);
    switch (expression.kind) {
      case 'number':
        return graph.constant(decimal(expression.numeral));
      case 'name':
        return args.get(expression.name) ?? this.values.get(expression.name) ?? graph.zero;
      case 'brackets':
        this.spend(1, depth);
        return inner(expression.inner);
      case 'negation':
        this.spend(1, depth);
        return graph.unary('neg', inner(expression.inner));
      case 'call':
        this.spend(expression.args.length, depth);
        return this.call(expression.callee.name, expression.args.map(inner), depth);
      case 'chain': {
        this.spend(expression.rest.length, depth);
        let left = inner(expression.first);
        for (const { operator, operand } of expression.rest) {
          const [op, right] = [OPERATIONS[operator], inner(operand)];
          left = operator[0] === '>' ? graph.binary(op, right, left) : graph.binary(op, left, right);
        }
        return left;
      }
    }
  }

  private call(name: string, args: readonly NodeId[], depth: number): NodeId {
    const definition = this.functions.get(name);
    if (!definition) return BUILT_INS.get(name)?.build(this.graph, args) ?? this.graph.zero;
    // Remembering calls keeps f(x) = g(x) + g(x), g(x) = h(x) + h(x), … linear.
    const key = `${definition.name.at.line} ${args.join()}`;
    let node = this.expanded.get(key);
    if (node === undefined) {
      node = this.translate(
        definition.value,
        new Map(definition.args.map(({ name }, i) => [name, args[i]])),
        depth + 1,
      );
      this.expanded.set(key, node);
    }
    return node;
  }

  private spend(operations: number, depth: number): void {
    this.operations += operations;
    if (this.exhausted) {
      throw new InputError(
        `with its functions expanded, the problem passes the limit of ${LIMITS.operations} operations`,
      );
    }
    if (depth > LEVELS_PER_NESTING * (LIMITS.nesting + 1)) {
      throw new InputError(`functions call functions past the limit on nesting, ${LIMITS.nesting} deep`);
    }
  }
}
