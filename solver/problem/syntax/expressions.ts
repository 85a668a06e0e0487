import { InputError } from '../../input/errors';
import { LIMITS } from '../../input/limits';
import { excerpt } from '../../input/suggest';
import { BUILT_INS } from '../functions';
import { spanning, type Token } from './tokens';
import { LEVEL, PRECEDENCE, type Chain, type Expression, type Name, type Operator } from './tree';

export const asName = ({ text, at }: Token): Name => ({ kind: 'name', name: text, at });

const describe = (token: Token): string => (token.text ? `"${excerpt(token.text)}"` : 'the end of the line');

/** Reads expressions from tokens that close with an `end` token. */
export class ExpressionReader {
  private depth = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private position = 0,
  ) {}

  /** The expression that all the remaining tokens make. */
  whole(): Expression {
    const expression = this.expression();
    if (this.next.kind !== 'end') throw this.unexpected('an operator');
    return expression;
  }

  expression(): Expression {
    return this.chain(0);
  }

  accept(symbol: string): boolean {
    const found = this.next.text === symbol;
    if (found) this.position++;
    return found;
  }

  /** The fault of the next token, where `wanted` should follow an operand. */
  unexpected(wanted: string): InputError {
    const { next, last } = this;
    const fault = (reason: string): InputError => new InputError(reason, next.at);
    if (next.kind === 'number' && last.kind === 'number') return fault('an operator is missing between two numbers');
    if (next.kind === 'name' || next.kind === 'number' || next.text === '(') {
      const [left, right] = [last.text === ')' ? '(…)' : last.text, next.text === '(' ? '(…)' : next.text].map(excerpt);
      const meant = BUILT_INS.has(last.text) ? `${left}(${right})` : `${left}*${right}`;
      return new InputError(`an operator or a bracket is missing; write ${meant}`, spanning(last.at, next.at));
    }
    const after = this.tokens[this.position + 1];
    if (next.text === ',' && last.kind === 'number' && after.kind === 'number') {
      return fault(`a decimal comma? Write ${excerpt(last.text)}.${excerpt(after.text)} with a point`);
    }
    if (next.text === ')' && this.depth === 0) return fault('this ")" has no "(" before it');
    if (next.text === ';' || next.text === ',') return fault(`unexpected "${next.text}"; write one statement a line`);
    if (next.text === '=') return fault('unexpected "="; write one statement a line, and == to compare');
    if (next.text[0] === "'") return fault('a derivative can only stand on the left of its own equation');
    return fault(`expected ${wanted} but found ${describe(next)}`);
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private get last(): Token {
    return this.tokens[this.position - 1];
  }

  /** Operands joined by operators of `lowest` precedence or above. */
  private chain(lowest: number): Expression {
    let first = this.signed();
    for (let level = PRECEDENCE.get(this.next.text) ?? -1; level >= lowest;) {
      const rest: Chain['rest'][number][] = [];
      while (PRECEDENCE.get(this.next.text) === level) {
        if (level === LEVEL.comparison && rest.length > 0) {
          throw new InputError('comparisons cannot be chained; write a < b and b < c', this.next.at);
        }
        const operator = this.tokens[this.position++].text as Operator;
        rest.push({ operator, operand: this.chain(level + 1) });
      }
      first = { kind: 'chain', first, rest, at: spanning(first.at, this.last.at) };
      level = PRECEDENCE.get(this.next.text) ?? -1;
    }
    return first;
  }

  private signed(): Expression {
    const sign = this.next;
    if (this.accept('-') || this.accept('+')) {
      const inner = this.nested(() => this.signed());
      const at = spanning(sign.at, inner.at);
      return sign.text === '+' ? { ...inner, at } : { kind: 'negation', inner, at };
    }
    const first = this.operand();
    if (!this.accept('^')) return first;
    const operand = this.nested(() => this.signed());
    return { kind: 'chain', first, rest: [{ operator: '^', operand }], at: spanning(first.at, operand.at) };
  }

  private operand(): Expression {
    const token = this.next;
    if (token.kind === 'number') {
      this.position++;
      const size = Math.abs(Number(token.text));
      if (size === Infinity || (size === 0 && /^[0.]*[1-9]/.test(token.text))) {
        throw new InputError(`${excerpt(token.text)} is outside the range of floating-point numbers`, token.at);
      }
      return { kind: 'number', numeral: token.text, at: token.at };
    }
    if (token.kind === 'name' && !PRECEDENCE.has(token.text)) {
      this.position++;
      if (!this.accept('(')) return asName(token);
      const args = this.nested(() => this.bracketed(true));
      return { kind: 'call', callee: asName(token), args, at: spanning(token.at, this.last.at) };
    }
    if (!this.accept('(')) throw new InputError(`expected a number or a name but found ${describe(token)}`, token.at);
    const [inner] = this.nested(() => this.bracketed(false));
    return { kind: 'brackets', inner, at: spanning(token.at, this.last.at) };
  }

  /** What stands between the bracket just read and its partner. */
  private bracketed(several: boolean): Expression[] {
    const opening = this.last;
    const items = [this.expression()];
    while (several && this.accept(',')) items.push(this.expression());
    if (this.accept(')')) return items;
    throw this.next.kind === 'end' ? new InputError('this "(" is never closed', opening.at) : this.unexpected('")"');
  }

  private nested<T>(read: () => T): T {
    if (++this.depth > LIMITS.nesting) {
      throw new InputError(`the nesting is deeper than the limit of ${LIMITS.nesting}`, this.last.at);
    }
    const result = read();
    this.depth--;
    return result;
  }
}
