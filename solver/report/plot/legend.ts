/** The legend has a strip of the figure to itself, so it never covers the plot. */
import type { FigureEdit, Layer } from '../figure';
import type { Tools } from './context';
import type { Box } from './frame';
import { widestOf, type Label } from './labels';
import { arrowPoints, FILL_OPACITY, MARKER_RADIUS } from './layers';
import { lines, outline, rings, type Mark } from './marks';
import { markers, strokeOf, styleOf } from './style';
import { mix, TEXT } from './theme';

export interface LegendEntry {
  readonly name: string;
  readonly label: string;
  readonly hidden: boolean;
  readonly layers: readonly Layer[];
}

export interface PlacedEntry extends LegendEntry {
  readonly box: Box;
}

export type LegendSide = 'top' | 'bottom' | 'right';

export interface Legend {
  readonly side: LegendSide;
  readonly width: number;
  readonly height: number;
  draw(left: number, top: number): { marks: Mark[]; entries: PlacedEntry[] };
}

const SWATCH = 24;
const INDENT = SWATCH + 5;
const GAP = 14;
const ROW = 1.42;
const SIZES = [TEXT.legend, 10, 9, 8];
/** The most of the figure's height, or on the right of its width, that the legend takes. */
const SHARE = 0.42;

export function legendEntries(layers: readonly Layer[], edit: FigureEdit): LegendEntry[] {
  const byName = new Map<string, Layer[]>();
  for (const layer of layers) {
    if (!layer.name || layer.type === 'heatmap' || layer.type === 'text') continue;
    byName.set(layer.name, [...(byName.get(layer.name) ?? []), layer]);
  }
  const edits = new Map(edit.entries?.map((entry) => [entry.name, entry]));
  return Array.from(byName, ([name, layers]) => {
    const { label = name, hidden = false } = edits.get(name) ?? {};
    return { name, label, hidden, layers };
  });
}

function swatch(layer: Layer, faint: boolean, left: number, y: number, tools: Tools): Mark[] {
  const shown = { ...layer, color: layer.muted ? 'ink' : layer.color, muted: layer.muted || faint } as const;
  const style = styleOf(shown, tools.theme, tools.monochrome);
  const [line, middle] = [[left + 1, y, left + SWATCH - 1, y], left + SWATCH / 2];
  if (layer.type === 'region' || layer.type === 'band') {
    const patch = outline({ left: left + 2, top: y - 5, width: SWATCH - 4, height: 10 });
    return [rings(patch, { fill: style.color, fillOpacity: FILL_OPACITY[layer.type] })];
  }
  if (layer.type === 'arrows') return [lines(arrowPoints(middle, y, 1, 0), { stroke: style.color, width: 0.8 })];
  if (layer.type !== 'curve') return [lines(line, { stroke: style.color, width: 1, dash: style.dash })];
  const marker = markers([middle, y], style.index, MARKER_RADIUS, { fill: style.color });
  if (layer.line === 'none' || layer.x.length === 1) return [marker];
  return [lines(line, strokeOf(layer, style)), ...(layer.markers ? [marker] : [])];
}

/** Labels with their columns' left edges and their rows. */
interface Arrangement {
  readonly side: LegendSide;
  readonly size: number;
  readonly cells: readonly { label: Label; left: number; row: number }[];
  readonly width: number;
  readonly rows: number;
}

function arrangement(side: LegendSide, size: number, cells: Arrangement['cells']): Arrangement {
  const width = cells.reduce((most, { label, left }) => Math.max(most, left + INDENT + label.width), 0);
  return { side, size, cells, width, rows: cells.reduce((most, { row }) => Math.max(most, row + 1), 0) };
}

function inColumns(labels: Label[], rows: number): Arrangement['cells'] {
  const cells = [];
  for (let first = 0, left = 0; first < labels.length; first += rows) {
    const column = labels.slice(first, first + rows);
    cells.push(...column.map((label, row) => ({ label, left, row })));
    left += INDENT + widestOf(column) + GAP;
  }
  return cells;
}

function inLines(labels: Label[], room: number): Arrangement['cells'] {
  let [left, row] = [0, 0];
  return labels.map((label) => {
    if (left > 0 && left + INDENT + label.width > room) [left, row] = [0, row + 1];
    const cell = { label, left, row };
    left += INDENT + label.width + GAP;
    return cell;
  });
}

/** Undefined if the labels do not fit. Aligned columns are preferred to running lines, at little cost in rows. */
function arrange(labels: Label[], side: LegendSide, size: number, area: Box): Arrangement | undefined {
  const mostRows = Math.max(1, Math.floor(((side === 'right' ? 0.92 : SHARE) * area.height) / (size * ROW)));
  if (side === 'right') {
    const rows = Math.ceil(labels.length / Math.ceil(labels.length / mostRows));
    const columns = arrangement(side, size, inColumns(labels, rows));
    return columns.width <= SHARE * area.width ? columns : undefined;
  }
  const running = arrangement(side, size, inLines(labels, area.width));
  for (let rows = running.rows; rows <= Math.min(mostRows, running.rows * 1.35); rows++) {
    const columns = arrangement(side, size, inColumns(labels, rows));
    if (columns.width <= area.width) return columns;
  }
  return running.rows <= mostRows && running.width <= area.width ? running : undefined;
}

/** The first that fits of: ever smaller type, shortened labels, and fewer entries with a count of the rest. */
function choose(texts: string[], sides: LegendSide[], area: Box, { type }: Tools): [Arrangement, shown: number] {
  const cost = ({ side, rows, size, width }: Arrangement): number =>
    side === 'right' ? (width + GAP) / area.width : rows <= 2 ? 0 : (rows * size * ROW) / area.height;
  const best = (labels: Label[], size: number): Arrangement | undefined =>
    sides.flatMap((side) => arrange(labels, side, size, area) ?? []).sort((a, b) => cost(a) - cost(b))[0];
  for (const size of SIZES) {
    const found = best(
      texts.map((text) => type.line(text, size)),
      size,
    );
    if (found) return [found, texts.length];
  }
  const size = SIZES[SIZES.length - 1];
  const room = (sides[0] === 'right' ? SHARE : texts.length > 4 ? 0.45 : 1) * area.width - INDENT - 1;
  const labels = texts.map((text) => type.line(text, size, room));
  for (let shown = texts.length; shown > 0; shown = Math.min(shown - 1, 400)) {
    const rest = shown < texts.length ? [type.line(`and ${texts.length - shown} more`, size, room)] : [];
    const found = best([...labels.slice(0, shown), ...rest], size);
    if (found) return [found, shown];
  }
  return [arrangement(sides[0], size, []), 0];
}

/** Without a side, the legend goes on top if two lines hold it, else where it takes the least room. */
export function layOutLegend(entries: LegendEntry[], side: LegendSide | undefined, area: Box, tools: Tools): Legend {
  const texts = entries.map((entry) => entry.label);
  const [chosen, shown] = choose(texts, side ? [side] : ['top', 'right'], area, tools);
  const height = chosen.size * ROW;
  const { theme, type } = tools;
  const draw: Legend['draw'] = (left, top) => {
    const placed: PlacedEntry[] = [];
    const marks = chosen.cells.flatMap(({ label, ...cell }, i) => {
      const box = { left: left + cell.left, top: top + cell.row * height, width: INDENT + label.width, height };
      const y = box.top + height / 2;
      if (i >= shown) return type.place(label, { x: box.left + INDENT, y, align: 'left', color: theme.guide });
      const { layers, hidden } = entries[i];
      placed.push({ ...entries[i], box });
      const color = hidden ? mix(theme.ink, theme.background, 0.55) : theme.ink;
      const kinds = layers.filter((layer, k) => k === layers.findIndex((other) => looksAlike(layer, other)));
      return [
        ...kinds.flatMap((layer) => swatch(layer, hidden, box.left, y, tools)),
        ...type.place(label, { x: box.left + INDENT, y, align: 'left', color }),
      ];
    });
    return { marks, entries: placed };
  };
  return { side: chosen.side, width: chosen.width, height: chosen.rows * height, draw };
}

/** One swatch stands for both: a line and markers alone can share an entry, but two lines would hide each other. */
function looksAlike(a: Layer, b: Layer): boolean {
  return a.type === 'curve' && b.type === 'curve' ? (a.line === 'none') === (b.line === 'none') : a.type === b.type;
}
