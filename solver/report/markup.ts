/** A stretch of a label at one height: on the line (0), raised (1) or lowered (−1). */
export interface Run {
  readonly text: string;
  readonly level: -1 | 0 | 1;
}

/** Control characters, marks that reorder text, and what XML forbids: halves of surrogate pairs, non-characters. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu;

/** One line that shows as it is written, on a terminal or in a file. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => (/[\t\n\r\u2028\u2029]/.test(character) ? ' ' : '\ufffd'));
}

/** Splits a label at `^{…}` and `_{…}`. One level of such groups inside a group is kept as plain text. */
export function parseMarkup(label: string): Run[] {
  const parts = printable(label).split(/([_^])\{((?:[^{}]|\{[^{}]*\})*)\}/);
  const runs: Run[] = [];
  for (let i = 0; i < parts.length; i += 3) {
    runs.push({ text: parts[i], level: 0 });
    if (i + 1 < parts.length) runs.push({ text: plainText(parts[i + 2]), level: parts[i + 1] === '^' ? 1 : -1 });
  }
  return runs.filter((run) => run.text !== '');
}

/** A label where nothing can be raised or lowered: `h^{2}` gives `h^2`, and `u_{n+1}` gives `u_(n+1)`. */
export function plainText(label: string): string {
  const flatten = ({ text, level }: Run): string =>
    level === 0 ? text : (level > 0 ? '^' : '_') + (/^[\p{L}\p{N}∞]+$/u.test(text) ? text : `(${text})`);
  return parseMarkup(label).map(flatten).join('');
}
