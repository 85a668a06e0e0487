import type { Span } from './tokens';

export type Operator = '+' | '-' | '*' | '/' | '^' | '<' | '<=' | '>' | '>=' | '==' | '!=' | 'and' | 'or';

export interface Name {
  readonly kind: 'name';
  readonly name: string;
  readonly at: Span;
}

export interface Call {
  readonly kind: 'call';
  readonly callee: Name;
  readonly args: readonly Expression[];
  readonly at: Span;
}

/** Operands of one precedence, applied from left to right. It is flat, so a long sum is not a deep tree. */
export interface Chain {
  readonly kind: 'chain';
  readonly first: Expression;
  readonly rest: readonly { readonly operator: Operator; readonly operand: Expression }[];
  readonly at: Span;
}

/** An expression as it was written. */
export type Expression =
  | { readonly kind: 'number'; readonly numeral: string; readonly at: Span }
  | { readonly kind: 'negation' | 'brackets'; readonly inner: Expression; readonly at: Span }
  | Name
  | Call
  | Chain;

export type Statement =
  | { readonly kind: 'param' | 'let' | 'exact'; readonly name: Name; readonly value: Expression }
  | { readonly kind: 'function'; readonly name: Name; readonly args: readonly Name[]; readonly value: Expression }
  | { readonly kind: 'equation'; readonly name: Name; readonly factor?: Expression; readonly value: Expression }
  | {
      readonly kind: 'initial';
      readonly name: Name;
      readonly time: Expression;
      readonly value: Expression;
      readonly near?: Expression;
    }
  | { readonly kind: 'interval'; readonly name: Name; readonly start: Expression; readonly value: Expression };

export type StatementOf<Kind extends Statement['kind']> = Statement & { readonly kind: Kind };

/** The names and calls in an expression, in reading order. */
export function references(expression: Expression, found: (Name | Call)[] = []): (Name | Call)[] {
  if (expression.kind === 'name' || expression.kind === 'call') found.push(expression);
  if (expression.kind === 'call') for (const argument of expression.args) references(argument, found);
  else if (expression.kind === 'chain') {
    references(expression.first, found);
    for (const { operand } of expression.rest) references(operand, found);
  } else if ('inner' in expression) references(expression.inner, found);
  return found;
}

export const nameOf = (reference: Name | Call): Name => (reference.kind === 'call' ? reference.callee : reference);

export const isSmooth = (value: Expression): boolean => value.kind === 'name' && value.name === 'smooth';

/** Higher binds tighter. A leading minus stands between `*` and `^`. */
export const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  [['or'], ['and'], ['<', '<=', '>', '>=', '==', '!='], ['+', '-'], ['*', '/'], ['^']].flatMap((operators, level) =>
    operators.map((operator) => [operator, level]),
  ),
);
export const LEVEL = { comparison: 2, sum: 3, product: 4, power: 5 } as const;
