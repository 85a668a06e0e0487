import { formatNumber } from './format';
import type { CheckStatus, Result, Table, Value } from './result';

export const STATUS_LABELS: Record<CheckStatus, string> = {
  holds: 'holds',
  fails: 'fails',
  inconclusive: 'inconclusive',
  'not-applicable': 'not applicable',
};

/** The entry of a record that users' names index: `constructor` finds nothing that was not put there. */
export function own<T>(record: Record<string, T>, name: string): T | undefined {
  return Object.hasOwn(record, name) ? record[name] : undefined;
}

export function captionOf(result: Result, name: string): string {
  return own(result.captions, name) ?? '';
}

export function rowCount(table: Table): number {
  return Object.values(table).reduce((rows, column) => Math.max(rows, column.length), 0);
}

/** The rows to print of a long table: the first and the last ones, with `null` where the rest would be. */
export function abridgedRows(count: number, most: number): (number | null)[] {
  const from = (first: number, length: number): number[] => Array.from({ length }, (_, i) => first + i);
  if (count <= most) return from(0, count);
  const half = Math.floor(most / 2);
  return [...from(0, half), null, ...from(count - half, half)];
}

export function formatValue(value: Value, digits = 6): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'string') return value;
  return Number.isSafeInteger(value) && Math.abs(value) < 1e9 ? formatNumber(value, 9) : formatNumber(value, digits);
}

/** Writes the cells of one column alike, so that their digits line up. An empty cell gives ''. */
export function cellFormatter(column: Float64Array, digits: number): (value: number | undefined) => string {
  let whole = true;
  let [smallest, largest] = [Infinity, 0];
  for (let i = 0; i < column.length; i++) {
    const size = Math.abs(column[i]);
    if (!(size > 0 && size < Infinity)) continue;
    whole &&= size < 1e15 && Number.isInteger(size);
    smallest = Math.min(smallest, size);
    largest = Math.max(largest, size);
  }
  const fixed = smallest >= 1e-3 && largest < 10 ** Math.min(digits - 1, 5);
  return (value) => {
    if (value === undefined || Number.isNaN(value)) return '';
    if (whole || value === 0 || !Number.isFinite(value)) return String(value);
    return fixed ? value.toPrecision(digits) : value.toExponential(digits - 1);
  };
}
