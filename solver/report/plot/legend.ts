/** The legend has a strip of the figure to itself, so it never covers the plot. */
import type { FigureEdit, Layer } from '../figure';
import { arrange, INDENT, ROW, widthOf, type LegendSide } from './arrange';
import type { Tools } from './context';
import type { Box } from './frame';
import { SLOPE_WIDTH } from './guides';
import { arrowPoints, MARKER_RADIUS } from './layers';
import { lines, outline, rings, type Mark } from './marks';
import { FILL_OPACITY, markers, strokeOf, styleOf } from './style';
import { mix } from './theme';

export interface LegendEntry {
  readonly name: string;
  readonly label: string;
  readonly hidden: boolean;
  readonly layers: readonly Layer[];
}

export interface PlacedEntry extends LegendEntry {
  readonly box: Box;
}

export interface Legend {
  readonly side: LegendSide;
  readonly width: number;
  readonly height: number;
  draw(left: number, top: number): { marks: Mark[]; entries: PlacedEntry[] };
}

const SWATCH = INDENT - 4;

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
  if (layer.type === 'slope') return [lines(line, { stroke: style.color, width: SLOPE_WIDTH })];
  if (layer.type !== 'curve') return [lines(line, { stroke: style.color, width: 1, dash: style.dash })];
  const marker = markers([middle, y], style.index, MARKER_RADIUS, { fill: style.color });
  if (layer.line === 'none' || layer.x.length === 1) return [marker];
  return [lines(line, strokeOf(layer, style)), ...(layer.markers ? [marker] : [])];
}

/** Without a side, the legend goes on top if two lines hold it, else where it takes the least room. */
export function layOutLegend(entries: LegendEntry[], side: LegendSide | undefined, area: Box, tools: Tools): Legend {
  const { theme, type } = tools;
  const texts = entries.map((entry) => entry.label);
  const chosen = arrange(texts, side ? [side] : ['top', 'right'], area, type);
  const height = chosen.size * ROW;
  const draw: Legend['draw'] = (left, top) => {
    const placed: PlacedEntry[] = [];
    const marks = chosen.cells.flatMap((cell) => {
      const box = { left: left + cell.left, top: top + cell.row * height, width: widthOf(cell), height };
      const at = { x: box.left, y: box.top + height / 2, align: 'left', color: theme.ink } as const;
      if (cell.entry === undefined) return type.place(cell.label, at);
      const { layers, hidden } = entries[cell.entry];
      placed.push({ ...entries[cell.entry], box });
      const color = hidden ? mix(theme.ink, theme.background, 0.55) : theme.ink;
      const kinds = layers.filter((layer, k) => k === layers.findIndex((other) => looksAlike(layer, other)));
      return [
        ...kinds.flatMap((layer) => swatch(layer, hidden, box.left, at.y, tools)),
        ...type.place(cell.label, { ...at, x: box.left + INDENT, color }),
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
