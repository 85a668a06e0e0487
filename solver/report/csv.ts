import Papa from 'papaparse';
import { rowCount } from './cells';
import { printable } from './markup';
import type { Table } from './result';

const ROWS_PER_CHUNK = 4096;

/** The shortest spelling that reads back as the same double. */
function cell(value: number | undefined): string {
  if (value === undefined || Number.isNaN(value)) return '';
  if (Math.abs(value) === Infinity) return value > 0 ? 'Inf' : '-Inf';
  return Object.is(value, -0) ? '-0' : String(value);
}

/** In pieces, since a long table outgrows the longest string. A name that looks like a formula gets a leading `'`. */
export function* tableToCsv(table: Table): Generator<string> {
  const names = Object.keys(table).map(printable);
  // Spreadsheets in many countries split at semicolons, so a name that holds one is quoted too.
  const quotes = names.map((name) => name.includes(';'));
  yield `${Papa.unparse([names], { escapeFormulae: /^\s*[=+\-@]/, quotes })}\n`;
  const columns = Object.values(table);
  const count = rowCount(table);
  for (let first = 0; first < count; first += ROWS_PER_CHUNK) {
    const rows: string[] = [];
    for (let row = first; row < Math.min(count, first + ROWS_PER_CHUNK); row++) {
      rows.push(columns.map((column) => cell(column[row])).join(',') || '""');
    }
    yield `${rows.join('\n')}\n`;
  }
}
