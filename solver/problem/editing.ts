/** What an editor needs to know of problem text, which may be half typed. Nothing here throws. */
import { InputError } from '../input/errors';
import { bindProblem } from './bind';
import { verifyExact } from './exact';
import { Faults } from './faults';
import { BUILT_INS } from './functions';
import { analyzeProblem } from './parse';
import { readStatements } from './syntax/statements';
import { splitLines } from './syntax/tokens';

export { KEYWORDS } from './functions';
export { NAME_PATTERN, NUMBER_PATTERN } from './syntax/tokens';

export const FUNCTIONS: readonly { name: string; signature: string; meaning: string }[] = [...BUILT_INS].map(
  ([name, { args, variadic, meaning }]) => ({
    name,
    signature: `${name}(${args.join(', ')}${variadic ? ', …' : ''})`,
    meaning,
  }),
);

/** A fault that names only its line underlines that line's statement. */
function underlined(fault: InputError, text: string): InputError {
  const line = fault.place.line ?? 1;
  const code = (splitLines(text)[line - 1] ?? '').split('#', 1)[0];
  return fault.within({ line, column: Math.max(code.search(/\S/), 0) + 1, length: code.trim().length || 1 });
}

/** Every fault of a text, each with a line, a column and a length. The first is the one that a study would report. */
export function diagnoseProblem(text: string): InputError[] {
  const { problem, faults } = analyzeProblem(text);
  const ofValues = new Faults();
  if (problem) ofValues.attempt(() => verifyExact(bindProblem(problem)));
  return [...faults, ...ofValues.list()].map((fault) => (fault.place.column ? fault : underlined(fault, text)));
}

export interface DeclaredName {
  readonly name: string;
  readonly kind: 'variable' | 'param' | 'let' | 'function';
  readonly line: number;
  /** The text to the right of its `=`. */
  readonly definition: string;
}

/** The names that the readable lines define, in their order. */
export function declaredNames(text: string): DeclaredName[] {
  const lines = splitLines(text);
  return readStatements(text).statements.flatMap(({ kind, name: { name }, value: { at } }) => {
    if (kind === 'initial' || kind === 'interval' || kind === 'exact') return [];
    const definition = lines[at.line - 1].slice(at.column - 1, at.column - 1 + at.length);
    return { name, kind: kind === 'equation' ? 'variable' : kind, line: at.line, definition };
  });
}

/** The text with another value for one param, and all else as it was. Without such a param, the same text. */
export function setParamInText(text: string, name: string, value: number | string): string {
  const { statements } = readStatements(text);
  const at = statements.find((statement) => statement.kind === 'param' && statement.name.name === name)?.value.at;
  if (!at) return text;
  let offset = 0;
  for (const line of splitLines(text).slice(0, at.line - 1)) {
    offset += line.length + (text.startsWith('\r\n', offset + line.length) ? 2 : 1);
  }
  offset += at.column - 1;
  return text.slice(0, offset) + String(value) + text.slice(offset + at.length);
}
