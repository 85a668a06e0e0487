import { InputError } from './errors';
import { LIMITS } from './limits';
import { excerpt } from './suggest';

const SPACE = /[ \t\r\n]*/y;
const LITERAL = /(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)(?![\w./*^+-])/y;
const PLAIN_CHARACTERS = /[ !#-[\]-\uffff]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** Likely causes, by the text at which reading stopped. */
const CAUSES: readonly [RegExp, string][] = [
  [/^$/, 'the text ends too soon; a bracket may be missing'],
  [/^(\/[/*]|#)/, 'JSON has no comments; a study has the field "notes"'],
  [/^['‘’“”„]/, 'JSON needs straight double quotes'],
  [/^\s/, 'this is an unusual space character, such as a no-break space'],
  [/^(NaN|-?Infinity)/, 'a number must be finite'],
  [/^(True|False|None|TRUE|FALSE|NULL)\b/, 'JSON spells these true, false and null'],
];

/** Walks through JSON to find the place of a fault, which `JSON.parse` does not give, and fields given twice. */
class JsonChecker {
  private index = 0;

  constructor(private readonly text: string) {}

  check(): void {
    if (this.peek() === '') throw new InputError('the file is empty');
    this.value(0);
    if (this.peek() !== '') throw this.unexpected('the end of the text');
  }

  private value(depth: number): void {
    const next = this.peek();
    if (depth > LIMITS.nesting) throw this.fault(`the nesting is deeper than the limit of ${LIMITS.nesting}`);
    if (next === '"') this.string();
    else if (next === '[') this.items(']', () => this.value(depth + 1));
    else if (next === '{') {
      const keys = new Set<string>();
      this.items('}', () => this.field(keys, depth + 1));
    } else this.literal(next);
  }

  private literal(next: string): void {
    const start = this.index;
    if (!this.skip(LITERAL)) {
      const numeric = /[-−+.\d]/.test(next);
      throw this.unexpected(numeric ? 'a number such as 0.5, or an expression in quotes such as "1/3",' : 'a value');
    }
    const numeral = this.text.slice(start, this.index);
    if (Math.abs(Number(numeral)) === Infinity) {
      throw this.fault(`${excerpt(numeral)} is outside the range of floating-point numbers`, start);
    }
  }

  private items(closing: string, item: () => void): void {
    this.index++;
    while (this.peek() !== closing) {
      item();
      if (this.peek() === closing) break;
      if (this.peek() !== ',') throw this.unexpected(`"," or "${closing}"`);
      const comma = this.index++;
      if (this.peek() === closing) throw this.fault(`JSON allows no comma before "${closing}"`, comma);
    }
    this.index++;
  }

  private field(keys: Set<string>, depth: number): void {
    if (this.peek() !== '"') {
      const decimalComma = /^\d,\d$/.test(this.text.slice(this.index - 2, this.index + 1));
      throw decimalComma
        ? this.fault('a decimal comma? JSON needs a point')
        : this.unexpected('a field name in quotes');
    }
    const start = this.index;
    this.string();
    const key = this.text.slice(start + 1, this.index - 1);
    if (keys.has(key)) throw this.fault(`the field "${excerpt(key)}" is given twice`, start);
    keys.add(key);
    if (this.peek() !== ':') throw this.unexpected('":"');
    this.index++;
    this.value(depth);
  }

  private string(): void {
    const start = this.index++;
    do this.skip(PLAIN_CHARACTERS);
    while (this.skip(ESCAPE));
    const next = this.text.charAt(this.index);
    if (next === '\\') throw this.fault('a backslash in a string is written \\\\; in a path, / also serves');
    if (next === '\t') throw this.fault('a tab in a string is written \\t');
    if (next !== '"') throw this.fault('this string is not closed on its line; give several lines as an array', start);
    this.index++;
  }

  private peek(): string {
    if (this.text.charCodeAt(this.index) <= 32) this.skip(SPACE);
    return this.text.charAt(this.index);
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.index;
    const found = pattern.test(this.text);
    if (found) this.index = pattern.lastIndex;
    return found;
  }

  private unexpected(wanted: string): InputError {
    const rest = this.text.slice(this.index, this.index + 20);
    const cause = CAUSES.find(([pattern]) => pattern.test(rest));
    return this.fault(`not valid JSON: ${cause?.[1] ?? `expected ${wanted} at ${excerpt(rest.split('\n')[0])}`}`);
  }

  private fault(reason: string, index = this.index): InputError {
    let [line, lineStart] = [1, 0];
    for (let end = this.text.indexOf('\n'); end >= 0 && end < index; end = this.text.indexOf('\n', lineStart)) {
      [line, lineStart] = [line + 1, end + 1];
    }
    return new InputError(reason, { line, column: index - lineStart + 1, length: 1 });
  }
}

/** Parses JSON that a person may have written. A fault names its line, column and cause, and the file `name`. */
export function readJson(text: string, name?: string): unknown {
  try {
    new JsonChecker(text).check();
  } catch (error) {
    throw error instanceof InputError && name !== undefined ? error.within({ file: name }) : error;
  }
  return JSON.parse(text);
}
