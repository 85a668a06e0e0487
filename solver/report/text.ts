import { abridgedRows, captionOf, cellFormatter, formatValue, rowCount, STATUS_LABELS } from './cells';
import { plainText, printable } from './markup';
import type { Check, Result, Table } from './result';

const MOST_ROWS = 40;
const DIGITS = 10;
const PAGE_WIDTH = 120;

const widest = (texts: string[]): number => texts.reduce((width, text) => Math.max(width, text.length), 0);

function valueLines(result: Result): string[] {
  const entries = Object.entries(result.values);
  const width = widest(entries.map(([name]) => name));
  return entries.map(([name, value]) => {
    const caption = plainText(captionOf(result, name));
    return `${name.padEnd(width)}  ${formatValue(value, DIGITS)}${caption && `  (${caption})`}`;
  });
}

/** Columns that do not fit the page go on in a further block, which repeats the first column. */
function blocksOf([first, ...others]: string[][]): string[][][] {
  const blocks = [[first]];
  let width = first[0].length;
  for (const column of others) {
    width += column[0].length + 2;
    if (width > PAGE_WIDTH && blocks[blocks.length - 1].length > 1) {
      blocks.push([first]);
      width = first[0].length + column[0].length + 2;
    }
    blocks[blocks.length - 1].push(column);
  }
  return blocks;
}

function tableLines(table: Table): string[] {
  const count = rowCount(table);
  if (count === 0) return ['(no rows)'];
  const rows = abridgedRows(count, MOST_ROWS);
  const columns = Object.entries(table).map(([name, column]) => {
    const format = cellFormatter(column, DIGITS);
    const cells = [name, ...rows.map((row) => (row === null ? '⋮' : format(column[row]) || '–'))];
    const width = widest(cells);
    return cells.map((cell) => cell.padStart(width));
  });
  const lines = blocksOf(columns).flatMap((block, i) => [
    ...(i > 0 ? [''] : []),
    ...block[0].map((_, row) => block.map((column) => column[row]).join('  ')),
  ]);
  if (count > MOST_ROWS) lines.push(`(${MOST_ROWS} of ${count} rows shown; --json and --export give all)`);
  return lines;
}

function checkLines(check: Check): string[] {
  return [
    `[${STATUS_LABELS[check.status]}] ${plainText(check.title)} (${check.id})`,
    `    ${plainText(check.message)}`,
  ];
}

/** A result for a terminal. It ends in a line break unless it is empty. */
export function resultToText(result: Result): string {
  const tables = Object.entries(result.tables).map(([name, table]): [string, string[]] => {
    const caption = plainText(captionOf(result, name));
    return [`Table ${name}${caption && `: ${caption}`}`, tableLines(table)];
  });
  const sections: [heading: string, lines: string[]][] = [
    ['Values', valueLines(result)],
    ...tables,
    ['Checks', result.checks.flatMap(checkLines)],
    ['Warnings', result.warnings.map(plainText)],
    ['Stopped early', result.failure === undefined ? [] : [result.failure]],
  ];
  return sections
    .filter(([, lines]) => lines.length > 0)
    .map(([heading, lines]) => [heading, ...lines.map((line) => line && `  ${line}`), ''].map(printable).join('\n'))
    .join('\n');
}
