import type { Quantity } from '../../solver/input/quantity';

/** Text for an input. Small and large numbers keep their exponent: `1e-6`, not `0.000001`. */
export function quantityText(quantity: Quantity | undefined): string {
  if (typeof quantity !== 'number') return quantity ?? '';
  const size = Math.abs(quantity);
  return size !== 0 && (size <= 1e-3 || size >= 1e7) ? quantity.toExponential().replace('e+', 'e') : String(quantity);
}

/** A plain numeral becomes a number unless a double would lose some of it; anything else stays an expression. */
export function readQuantity(text: string): Quantity | undefined {
  const trimmed = text.trim();
  if (trimmed === '') return undefined;
  const numeral = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?$/i.exec(trimmed);
  if (!numeral) return trimmed;
  const value = Number(trimmed);
  const digits = (spelling: string): string => spelling.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '');
  return digits(String(value)) === digits(numeral[1]) ? value : trimmed;
}

/** Commas and semicolons part the entries, but not within brackets; so do spaces, where all are numerals. */
export function readQuantities(text: string): Quantity[] {
  const words = text.trim().split(/\s+/).map(readQuantity);
  if (words.every((word) => typeof word === 'number')) return words;
  return text
    .split(/[,;](?![^(]*\))/)
    .map(readQuantity)
    .filter((quantity) => quantity !== undefined);
}
