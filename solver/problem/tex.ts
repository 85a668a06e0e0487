/** Problem text as TeX for KaTeX. Names hold only letters, digits and `_`, and none is ever used as a command. */
import { BUILT_INS } from './functions';
import { readStatements } from './syntax/statements';
import { isSmooth, LEVEL, PRECEDENCE, type Call, type Chain, type Expression, type Statement } from './syntax/tree';

const GREEK_NAMES =
  'alpha beta gamma delta zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon chi psi omega ' +
  'Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega';
const GREEK = new Map([
  ...GREEK_NAMES.split(' ').map((name): [string, string] => [name, `\\${name}`]),
  ...Object.entries({ eps: '\\varepsilon', epsilon: '\\epsilon', phi: '\\varphi', µ: '\\mu' }),
]);

const OPERATORS = new Map(
  Object.entries({ '<=': '\\le', '>=': '\\ge', '==': '=', '!=': '\\ne', and: '\\text{ and }', or: '\\text{ or }' }),
);
const FENCES = new Map(
  Object.entries({ abs: ['|', '|'], floor: ['\\lfloor', '\\rfloor'], ceil: ['\\lceil', '\\rceil'] }),
);
const FUNCTION_NAMES = new Map(Object.entries({ asin: 'arcsin', acos: 'arccos', atan: 'arctan' }));

/** A longer expression is more than a preview can show. */
const LONGEST_LINE = 2000;

function word(text: string, font: 'mathit' | 'mathrm'): string {
  const greek = GREEK.get(text);
  if (greek) return `{${greek}}`;
  if (/^([A-Za-zΑ-Ωα-ωϑϕϵ]|\d+)$/.test(text)) return text;
  const escaped = text.replaceAll('_', '\\_');
  return /^\w+$/.test(text) ? `\\${font}{${escaped}}` : `\\text{${escaped}}`;
}

/** `k_on`, `y1` and `y₁` get a subscript. */
export function nameToTex(name: string): string {
  const plain = name.replace(/[₀-₉]/g, (digit) => digit.normalize('NFKC'));
  const [, base, index] = /^([^_]+)_(.+)$/.exec(plain) ?? /^(\p{L}+)(\d+)$/u.exec(plain) ?? [];
  return base ? `${word(base, 'mathit')}_{${word(index, 'mathrm')}}` : word(plain, 'mathit');
}

const fenced = (tex: string, [open, close]: readonly string[] = ['(', ')']): string =>
  `\\left${open} ${tex}\\right${close} `;
const bare = (expression: Expression): Expression =>
  expression.kind === 'brackets' ? bare(expression.inner) : expression;

function numberToTex(numeral: string): string {
  const [mantissa, exponent] = numeral.split('e');
  if (exponent === undefined) return numeral;
  return `${mantissa === '1' ? '' : `${mantissa}\\cdot `}10^{${Number(exponent)}}`;
}

function callToTex({ callee: { name }, args }: Call): string {
  const parts = args.map((argument) => toTex(bare(argument)));
  if (name === 'if' && parts.length === 3) {
    return `\\begin{cases}${parts[1]} & \\text{if } ${parts[0]}\\\\ ${parts[2]} & \\text{otherwise}\\end{cases}`;
  }
  const list = parts.join(', ');
  if (name === 'sqrt') return `\\sqrt{${list}}`;
  if (FENCES.has(name)) return fenced(list, FENCES.get(name));
  if (name === 'log10') return `\\log_{10}\\!${fenced(list)}`;
  const head = BUILT_INS.has(name) ? `\\operatorname{${FUNCTION_NAMES.get(name) ?? name}}` : nameToTex(name);
  return `${head}\\mathopen{}${fenced(list)}`;
}

/** Side by side, with a dot only where numbers or a sign would run together. */
function juxtapose(factors: readonly Expression[]): string {
  return factors
    .map((factor) => (factor.kind === 'negation' && factor !== factors[0] ? fenced(toTex(factor)) : toTex(factor)))
    .reduce((left, right) => `${left}${/^[\d.]/.test(right) ? '\\cdot ' : '\\,'}${right}`);
}

/** a*b/c*d is the fraction ab over c, times d. */
function productToTex({ first, rest }: Chain): string {
  const negative = first.kind === 'negation';
  let above = [negative ? first.inner : first];
  let below: Expression[] = [];
  const groups: string[] = [];
  const close = (): void => {
    const side = (factors: Expression[]): string => (factors.length > 1 ? juxtapose(factors) : toTex(bare(factors[0])));
    groups.push(below.length > 0 ? `\\frac{${side(above)}}{${side(below)}}` : juxtapose(above));
    [above, below] = [[], []];
  };
  for (const { operator, operand } of rest) {
    if (operator === '*' && below.length > 0) close();
    (operator === '*' ? above : below).push(operand);
  }
  close();
  const joined = groups.reduce((left, right) => `${left}${/^(\\frac|[-\d.])/.test(right) ? '\\cdot ' : '\\,'}${right}`);
  return negative ? `-${joined}` : joined;
}

function chainToTex(chain: Chain): string {
  const { first, rest } = chain;
  const level = PRECEDENCE.get(rest[0].operator);
  if (level === LEVEL.product) return productToTex(chain);
  if (level === LEVEL.power) {
    const base = first.kind === 'number' && first.numeral.includes('e') ? fenced(toTex(first)) : toTex(first);
    return `${first.kind === 'name' ? base : `{${base}}`}^{${toTex(bare(rest[0].operand))}}`;
  }
  const terms = rest.map(({ operator, operand }) => {
    const tex = toTex(operand);
    return ` ${OPERATORS.get(operator) ?? operator} ${level === LEVEL.sum && tex[0] === '-' ? fenced(tex) : tex}`;
  });
  return toTex(first) + terms.join('');
}

function toTex(expression: Expression): string {
  switch (expression.kind) {
    case 'number':
      return numberToTex(expression.numeral);
    case 'name':
      return nameToTex(expression.name);
    case 'negation':
      return `-${toTex(expression.inner)}`;
    case 'brackets':
      return fenced(toTex(expression.inner));
    case 'call':
      return callToTex(expression);
    case 'chain':
      return chainToTex(expression);
  }
}

const abridged = (expression: Expression): string =>
  expression.at.length > LONGEST_LINE ? '\\ldots' : toTex(expression);

function sides(statement: Statement): [left: string, right: string] {
  const name = nameToTex(statement.name.name);
  const { value } = statement;
  const right = isSmooth(value) ? '\\text{smooth}' : abridged(bare(value));
  switch (statement.kind) {
    case 'equation':
      return [`${statement.factor ? `${abridged(statement.factor)}\\,` : ''}${name}'`, `= ${right}`];
    case 'initial': {
      const near = statement.near ? `\\text{ near }${abridged(statement.near)}` : '';
      return [`${name}(${abridged(statement.time)})`, `= ${right}${near}`];
    }
    case 'interval':
      return ['t', `\\in ${fenced(`${abridged(statement.start)},\\ ${right}`, ['[', ']'])}`];
    case 'function':
      return [`${name}(${statement.args.map(toTex).join(', ')})`, `= ${right}`];
    default:
      return [statement.kind === 'exact' ? `${name}(t)` : name, `= ${right}`];
  }
}

export interface TexLine {
  readonly line: number;
  readonly kind: Statement['kind'];
  /** The whole statement. */
  readonly tex: string;
  /** Its two halves, for aligning; `right` begins with the `=`. */
  readonly left: string;
  readonly right: string;
}

/** Each readable statement typeset, in the text's order. A half-typed line is left out. */
export function problemToTex(text: string): TexLine[] {
  return readStatements(text).statements.map((statement) => {
    const [left, right] = sides(statement);
    return { line: statement.name.at.line, kind: statement.kind, tex: `${left} ${right}`, left, right };
  });
}
