/** The problem language for CodeMirror: colours, completion and faults. The solver's own reader decides all three. */
import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { StreamLanguage } from '@codemirror/language';
import type { Diagnostic } from '@codemirror/lint';
import type { Text } from '@codemirror/state';
import {
  declaredNames,
  diagnoseProblem,
  FUNCTIONS,
  KEYWORDS,
  NAME_PATTERN,
  NUMBER_PATTERN,
} from '../../solver/problem/editing';

const atStart = (pattern: RegExp): RegExp => new RegExp(`^(?:${pattern.source})`, 'u');
const [NAME, NUMBER] = [NAME_PATTERN, NUMBER_PATTERN].map(atStart);
const NAME_BEFORE = new RegExp(`(?<![\\p{L}\\d.])\\\\?${NAME_PATTERN.source}$|\\\\$`, 'u');
const BUILT_INS = new Set(FUNCTIONS.map(({ name }) => name));

const GREEK_NAMES =
  'alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi omega';
const GREEK: Completion[] = GREEK_NAMES.split(' ').map((name, i) => {
  const letter = 'αβγδεζηθκλμνξρστφχψω'[i];
  return { label: `\\${name}`, detail: letter, apply: letter };
});

const STANDING: Completion[] = [
  ...FUNCTIONS.map(({ name, signature, meaning }) => ({
    label: name,
    detail: `${signature.slice(name.length)}  ${meaning}`,
  })),
  ...[...KEYWORDS, 'pi'].map((label) => ({ label })),
];

export const problemLanguage = StreamLanguage.define({
  languageData: { commentTokens: { line: '#' }, closeBrackets: { brackets: ['('] } },
  token(stream) {
    if (stream.match(/^#.*/)) return 'comment';
    if (stream.match(NUMBER)) return 'number';
    if (!stream.match(NAME)) {
      if (!stream.match('..')) stream.next();
      return null;
    }
    if (KEYWORDS.includes(stream.current())) return 'keyword';
    return BUILT_INS.has(stream.current()) ? 'macroName' : null;
  },
});

export function complete(context: CompletionContext): CompletionResult | null {
  const line = context.state.doc.lineAt(context.pos);
  const before = line.text.slice(0, context.pos - line.from);
  const word = NAME_BEFORE.exec(before.slice(-100))?.[0] ?? '';
  if (before.includes('#')) return null;
  const from = context.pos - word.length;
  if (word.startsWith('\\')) return { from, options: GREEK };
  // Most names are one letter, which is complete as it is.
  if (word.length < 2 && !context.explicit) return null;
  const declared = declaredNames(context.state.doc.toString()).map(({ name, kind, definition }) => ({
    label: name,
    detail: kind === 'variable' ? kind : `= ${definition.slice(0, 40)}`,
    boost: 1,
  }));
  const options = [...declared, ...STANDING].filter(({ label }) => label.startsWith(word));
  return options.some(({ label }) => label !== word) ? { from, options } : null;
}

export function diagnose(text: Text): Diagnostic[] {
  return diagnoseProblem(text.toString()).map(({ reason, place: { line = 1, column = 1, length = 1 } }) => {
    const { from: start, to: end } = text.line(Math.min(line, text.lines));
    const from = Math.min(start + column - 1, end);
    return { from, to: Math.min(from + length, end), severity: 'error', message: reason };
  });
}
