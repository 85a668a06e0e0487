/** Arranges a legend's labels in the least room in which they are still easy to read. */
import type { Box } from './frame';
import { widestOf, type Label, type Typesetter } from './labels';
import { TEXT } from './theme';

export type LegendSide = 'top' | 'bottom' | 'right';

/** From a cell's left edge to its entry's label, past the swatch. */
export const INDENT = 27;
/** A row's height, in units of its lettering. */
export const ROW = 1.42;
const GAP = 12;
const SIZES = [TEXT.legend, 10, 9, 8];
/** The most of the figure's height, or on the right of its width, that the legend takes. */
const SHARE = 0.42;
/** The share of the figure that is worth one size less of lettering. */
const SMALLER_TYPE_COST = 0.045;

interface Item {
  readonly label: Label;
  /** Its place among the entries. A heading or a remark has none, and no swatch. */
  readonly entry?: number;
}

interface Cell extends Item {
  readonly left: number;
  readonly row: number;
}

export interface Arrangement {
  readonly side: LegendSide;
  readonly size: number;
  readonly cells: readonly Cell[];
  readonly width: number;
  readonly rows: number;
}

export const widthOf = ({ label, entry }: Item): number => label.width + (entry === undefined ? 0 : INDENT);

function arrangement(side: LegendSide, size: number, cells: readonly Cell[]): Arrangement {
  const width = cells.reduce((most, cell) => Math.max(most, cell.left + widthOf(cell)), 0);
  return { side, size, cells, width, rows: cells.reduce((most, { row }) => Math.max(most, row + 1), 0) };
}

function inColumns(items: readonly Item[], rows: number): Cell[] {
  const cells = [];
  for (let first = 0, left = 0; first < items.length; first += rows) {
    const column = items.slice(first, first + rows);
    cells.push(...column.map((item, row) => ({ ...item, left, row })));
    left += Math.max(...column.map(widthOf)) + GAP;
  }
  return cells;
}

function inLines(items: readonly Item[], room: number, start = 0, row = 0): Cell[] {
  let left = start;
  return items.map((item) => {
    if (left > start && left + widthOf(item) > room) [left, row] = [start, row + 1];
    const cell = { ...item, left, row };
    left += widthOf(item) + GAP;
    return cell;
  });
}

const rowAfter = (cells: readonly Cell[]): number => (cells.at(-1)?.row ?? -1) + 1;

/** Entries such as `Gauss: x` and `Gauss: y` stand in one row, behind one heading. The others come first. */
function inGroups(texts: readonly string[], size: number, room: number, type: Typesetter): Cell[] {
  const parts = texts.map((text) => /^(.+?:) (.+)$/.exec(text));
  const groups = new Map<string, Item[]>();
  parts.forEach((part, entry) => {
    if (part) groups.set(part[1], [...(groups.get(part[1]) ?? []), { label: type.line(part[2], size), entry }]);
  });
  const rows = [...groups.values()];
  if (!rows.some((items) => items.length > 1)) return [];
  const headings = Array.from(groups.keys(), (heading) => type.line(heading, size));
  const edges = [widestOf(headings) + GAP / 2];
  for (let column = 0; rows.some((items) => column < items.length); column++) {
    edges.push(edges[column] + Math.max(...rows.map((items) => (items[column] ? widthOf(items[column]) : 0))) + GAP);
  }
  const aligned = edges[edges.length - 1] - GAP <= room;
  const cells = inLines(
    texts.flatMap((text, entry) => (parts[entry] ? [] : { label: type.line(text, size), entry })),
    room,
  );
  rows.forEach((items, i) => {
    const row = rowAfter(cells);
    const placed = aligned
      ? items.map((item, k) => ({ ...item, left: edges[k], row }))
      : inLines(items, room, edges[0], row);
    cells.push({ label: headings[i], left: 0, row }, ...placed);
  });
  return cells;
}

/** Aligned columns are preferred to running lines, at little cost in rows. */
function plainly(items: readonly Item[], side: LegendSide, size: number, area: Box): Arrangement {
  if (side === 'right') {
    const mostRows = Math.max(1, Math.floor((0.92 * area.height) / (size * ROW)));
    return arrangement(side, size, inColumns(items, Math.ceil(items.length / Math.ceil(items.length / mostRows))));
  }
  const running = arrangement(side, size, inLines(items, area.width));
  for (let rows = running.rows; fits(running, area) && rows <= running.rows * 1.35; rows++) {
    const columns = arrangement(side, size, inColumns(items, rows));
    if (fits(columns, area)) return columns;
  }
  return running;
}

function fits({ side, size, width, rows, cells }: Arrangement, area: Box): boolean {
  if (side === 'right') return width <= SHARE * area.width;
  return cells.length > 0 && width <= area.width && (rows === 1 || rows * size * ROW <= SHARE * area.height);
}

/** Two rows above or below cost nothing. */
function costOf({ side, size, width, rows }: Arrangement, area: Box): number {
  const share = side === 'right' ? (width + GAP) / area.width : (Math.max(rows, 2) * size * ROW) / area.height;
  return (side !== 'right' && rows <= 2 ? 0.5 * share : share) + SMALLER_TYPE_COST * (TEXT.legend - size);
}

/** The cheapest that shows every label whole; failing that, shortened labels, and fewer with a count of the rest. */
export function arrange(
  texts: readonly string[],
  sides: readonly LegendSide[],
  area: Box,
  type: Typesetter,
): Arrangement {
  const cheapest = (candidates: Arrangement[]): Arrangement | undefined =>
    candidates.filter((one) => fits(one, area)).sort((a, b) => costOf(a, area) - costOf(b, area))[0];
  const itemsAt = (size: number, room?: number): Item[] =>
    texts.map((text, entry) => ({ label: type.line(text, size, room), entry }));
  const whole = SIZES.flatMap((size) => {
    const items = itemsAt(size);
    return sides.flatMap((side) => [
      ...(side === 'right' ? [] : [arrangement(side, size, inGroups(texts, size, area.width, type))]),
      plainly(items, side, size, area),
    ]);
  });
  let found = cheapest(whole);
  const size = SIZES[SIZES.length - 1];
  const room = (sides[0] === 'right' ? SHARE : texts.length > 4 ? 0.45 : 1) * area.width - INDENT - 1;
  const items = found ? [] : itemsAt(size, room);
  for (let shown = items.length; !found && shown > 0; shown = Math.floor(0.95 * shown)) {
    const rest = shown < items.length ? [{ label: type.line(`and ${items.length - shown} more`, size, room) }] : [];
    found = cheapest(sides.map((side) => plainly([...items.slice(0, shown), ...rest], side, size, area)));
  }
  return found ?? arrangement(sides[0], size, []);
}
