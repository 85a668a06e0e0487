import { InputError } from '../../input/errors';
import { LIMITS } from '../../input/limits';
import { didYouMean, excerpt } from '../../input/suggest';
import { Faults } from '../faults';
import { asName, ExpressionReader } from './expressions';
import { spanning, splitLines, tokenize, type Token } from './tokens';
import type { Expression, Name, Statement } from './tree';

const DECLARING = ['param', 'let', 'exact'] as const;
const FORMS = `a statement is one of y' = …, y(0) = …, t = … .. …, param a = …, let r = … and exact y = …`;

const spanOf = (tokens: readonly Token[]): Token['at'] => spanning(tokens[0].at, tokens[tokens.length - 1].at);

/** The expression that `tokens` make, where `following` is the token after them. */
function part(tokens: readonly Token[], following: Token): Expression {
  return new ExpressionReader([...tokens, { ...following, kind: 'end' as const, text: '' }]).whole();
}

/** With `dy/dt` and `y'(t)` spelled `y'`. */
function withPrime(left: readonly Token[]): readonly Token[] {
  const [top, bar, bottom] = left.slice(-3);
  if (bar?.text === '/' && bottom?.text === 'dt' && /^d[\p{L}_]/u.test(top.text)) {
    const at = { ...top.at, column: top.at.column + 1, length: top.at.length - 1 };
    return [...left.slice(0, -3), { kind: 'name', text: top.text.slice(1), at }, { ...bottom, text: "'" }];
  }
  return top?.text === '(' && bar?.text === 't' && bottom?.text === ')' && left.at(-4)?.text === "'"
    ? left.slice(0, -3)
    : left;
}

function equationHead(left: readonly Token[]): { name: Name; factor?: Expression } {
  const [times, name, prime] = [left.at(-3), left.at(-2), left[left.length - 1]];
  const primes = left.reduce((count, token) => count + (token.text[0] === "'" ? token.text.length : 0), 0);
  const fault = (reason: string): InputError => new InputError(reason, spanOf(left));
  if (primes > 1) throw fault(`an equation has one first derivative; write y'' = f as y' = v and v' = f`);
  if (prime.text !== "'" || name?.kind !== 'name')
    throw fault(`the left side must be y' or a factor times it, eps * y'`);
  if (!times) return { name: asName(name) };
  if (times.kind !== 'symbol' || times.text === ')') {
    throw fault(`an operator is missing; write ${excerpt(times.text)}*${excerpt(name.text)}'`);
  }
  const factor = times.text === '*' ? part(left.slice(0, -3), times) : undefined;
  if (!factor || (factor.kind === 'chain' && !'*/^'.includes(factor.rest[0].operator))) {
    throw fault('only a factor may stand beside the derivative; move the other terms to the right');
  }
  return { name: asName(name), factor };
}

function declaration(kind: (typeof DECLARING)[number], head: Expression, value: Expression): Statement {
  if (head.kind === 'name') return { kind, name: head, value };
  if (head.kind === 'call' && head.args.every((argument) => argument.kind === 'name')) {
    if (kind === 'let') return { kind: 'function', name: head.callee, args: head.args, value };
    if (kind === 'exact' && head.args.length === 1 && head.args[0].name === 't') {
      return { kind, name: head.callee, value };
    }
  }
  throw new InputError(`"${kind}" is followed by a name${kind === 'let' ? ', or by f(u, v)' : ''}`, head.at);
}

/** `near` is a keyword only after `smooth`, so it stays free as a name. */
function initialValue(tokens: readonly Token[], from: number): { value: Expression; near?: Expression } {
  const [first, second] = tokens.slice(from);
  if (first.text !== 'smooth' || second.kind === 'end') return { value: new ExpressionReader(tokens, from).whole() };
  if (second.text === 'near') return { value: asName(first), near: new ExpressionReader(tokens, from + 2).whole() };
  throw new InputError('"smooth" stands alone, or picks a branch as in z(0) = smooth near 2', second.at);
}

function readStatement(tokens: readonly Token[]): Statement {
  const equals = tokens.findIndex((token) => token.text === '=');
  if (equals < 1) {
    const reason = `this is no statement: ${FORMS}; a title or a comment starts with #`;
    throw new InputError(reason, spanOf(tokens.slice(0, -1)));
  }
  const left = withPrime(tokens.slice(0, equals));
  const right = new ExpressionReader(tokens, equals + 1);
  if (left.some((token) => token.text[0] === "'")) {
    return { kind: 'equation', ...equationHead(left), value: right.whole() };
  }
  if (left[0].kind === 'name' && left[1]?.kind === 'name') {
    const keyword = DECLARING.find((word) => word === left[0].text.toLowerCase());
    if (keyword) return declaration(keyword, part(left.slice(1), tokens[equals]), right.whole());
    const hint = didYouMean(left[0].text, DECLARING) || `; ${FORMS}`;
    throw new InputError(`unknown keyword ${excerpt(left[0].text)}${hint}`, left[0].at);
  }
  const head = part(left, tokens[equals]);
  if (head.kind === 'call' && head.args.length === 1) {
    return { kind: 'initial', name: head.callee, time: head.args[0], ...initialValue(tokens, equals + 1) };
  }
  if (head.kind !== 'name') throw new InputError(FORMS, head.at);
  if (head.name !== 't') {
    const name = excerpt(head.name);
    throw new InputError(`write "param ${name} = …" for a constant, or "let ${name} = …" for an expression`, head.at);
  }
  const start = right.expression();
  if (!right.accept('..')) throw right.unexpected('".." and the end of the interval');
  return { kind: 'interval', name: head, start, value: right.whole() };
}

/** The micro sign and mu, or ö as one character and as two, look alike. The spelling that comes first stands for both. */
function unifier(): (token: Token) => Token {
  const spellings = new Map<string, string>();
  return (token) => {
    if (token.kind !== 'name' || !/[^ -~]/.test(token.text)) return token;
    const look = token.text.normalize('NFC').replaceAll('\u00b5', '\u03bc');
    const text = spellings.get(look) ?? token.text;
    spellings.set(look, text);
    return { ...token, text };
  };
}

/** The statements of a text. A line that cannot be read adds to `faults`, and to `broken` with its text. */
export function readStatements(text: string, faults = new Faults()): { statements: Statement[]; broken: string[] } {
  const statements: Statement[] = [];
  const broken: string[] = [];
  if (text.length > LIMITS.problemText) {
    faults.add(`the problem text has ${text.length} characters; the limit is ${LIMITS.problemText}`, { line: 1 });
    return { statements, broken: [''] };
  }
  const unify = unifier();
  for (const [index, line] of splitLines(text).entries()) {
    if (faults.full) break;
    if (line === '') continue;
    const read = faults.attempt(() => {
      const tokens = tokenize(line, index + 1).map(unify);
      return tokens.length > 1 && statements.push(readStatement(tokens));
    });
    if (read === undefined) broken.push(line);
  }
  return { statements, broken };
}
