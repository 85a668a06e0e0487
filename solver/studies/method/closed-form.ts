/** Writes a computed coefficient as the fraction or the surd that it is. */
import { Dd, dd, decimal, dot } from '../../arithmetic/dd';
import { sqrt } from '../../arithmetic/elementary';

const RADICANDS = [2, 3, 5, 6, 7, 10, 15, 21];
const DIGITS = 10;

/** Whole numbers m up to `largest` with Σ m_i x_i = 0 to 28 digits, by Brun's extension of Euclid's algorithm. */
function relation(positives: readonly Dd[], largest: number): number[] | undefined {
  const rows = positives.map((value, i) => ({ value, m: positives.map((_, j) => +(i === j)) }));
  for (;;) {
    const [first, second] = rows.sort((a, b) => b.value.compare(a.value));
    const times = Math.floor(first.value.div(second.value).hi + 1e-9);
    first.m = first.m.map((entry, i) => entry - times * second.m[i]);
    const height = Math.max(...first.m.map(Math.abs));
    if (!(height <= 1e13)) return undefined;
    first.value = dot(first.m.map(dd), positives);
    const size = first.m.reduce((total, entry, i) => total + Math.abs(entry) * positives[i].hi, 0);
    if (Math.abs(first.value.hi) <= 1e-28 * size) return height <= largest ? first.m : undefined;
    if (first.value.hi < 0) return undefined;
  }
}

const over = (above: string, below: number): string => (below === 1 ? above : `\\frac{${above}}{${below}}`);

function fraction(size: Dd): string | undefined {
  const [q, p] = relation([size, Dd.ONE], 1e10)?.map(Math.abs) ?? [];
  const isDecimal = q >= 1000 && 1e12 % q === 0 && decimal(size.hi).sub(size).abs().hi <= 1e-30 * size.hi;
  return q === undefined ? undefined : isDecimal ? numeral(size.hi) : over(String(p), q);
}

function surd(size: Dd, radicand: number): string | undefined {
  const found = relation([size, Dd.ONE, sqrt(dd(radicand))], 1e5);
  if (!found?.[0]) return undefined;
  const [whole, root] = found.slice(1).map((entry) => -Math.sign(found[0]) * entry);
  const radical = `${Math.abs(root) === 1 ? '' : Math.abs(root)}\\sqrt{${radicand}}`;
  const above = whole > 0 ? `${whole}${root > 0 ? '+' : '-'}${radical}` : `${radical}${whole || ''}`;
  return Math.abs(found[0]) === 1 && whole ? `(${above})` : over(above, Math.abs(found[0]));
}

function numeral(size: number): string {
  return String(Number(size.toPrecision(DIGITS))).replace(/e\+?(.*)/, '\\cdot 10^{$1}');
}

function closedForm(value: Dd): string | undefined {
  if (value.hi === 0) return '0';
  const size = value.abs();
  const form = RADICANDS.reduce((found, radicand) => found ?? surd(size, radicand), fraction(size));
  return form && (value.hi < 0 ? `-${form}` : form);
}

const decimalToTex = (value: number): string => (value < 0 ? '-' : '') + numeral(Math.abs(value));

/** TeX for numbers that stand together: all in closed form, or else all as decimals of ten digits. */
export function numbersToTex(values: readonly Dd[]): string[] {
  const forms = values.map(closedForm);
  return forms.every((form) => form !== undefined) ? forms : values.map(({ hi }) => decimalToTex(hi));
}
