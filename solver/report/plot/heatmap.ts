import type { HeatMap } from '../figure';
import type { Tools } from './context';
import { bottomOf, clamp, fitsScale, makeScale, rightOf, type Box, type Frame, type Range } from './frame';
import { heightOf, LEADING, widestOf } from './labels';
import { lines, outline, rings, segment, type Mark, type Points } from './marks';
import { cellEdges, extentOf, opened } from './ranges';
import { rampColor, TEXT } from './theme';
import { ticksFor } from './ticks';

const SHADES = 96;
const BAR = { gap: 12, width: 11 };

function valueRange(map: HeatMap): Range {
  const range = opened(extentOf(map.values, map.scale), map.scale);
  const limited = { min: map.min ?? range.min, max: map.max ?? range.max };
  return opened(extentOf([limited.min, limited.max], map.scale), map.scale);
}

/** Each shade is one shape. A hairline of its own colour closes the seams that smoothing leaves between cells. */
function shadeShapes(shades: Points[], tools: Tools, clip: Box): Mark[] {
  return shades.flatMap((points, shade) => {
    const color = rampColor(shade / (SHADES - 1), tools.monochrome);
    return points.length > 0 ? rings(points, { fill: color, stroke: color, width: 0.7, sharp: true, clip }) : [];
  });
}

export function drawHeatMap(map: HeatMap, { box, x, y }: Frame, tools: Tools): Mark[] {
  const colors = makeScale(map.scale, valueRange(map), 0, SHADES - 1);
  const xs = cellEdges(map.x, x.kind).map((edge) => clamp(x.toPixel(edge), box.left, rightOf(box)));
  const ys = cellEdges(map.y, y.kind).map((edge) => clamp(y.toPixel(edge), box.top, bottomOf(box)));
  const shades = Array.from({ length: SHADES }, (): Points => []);
  const shadeAt = (i: number, j: number): number => {
    const value = map.values[j * map.x.length + i];
    return fitsScale(value, map.scale) ? Math.round(clamp(colors.toPixel(value), 0, SHADES - 1)) : NaN;
  };
  for (let j = 0; j < map.y.length; j++) {
    for (let from = 0, to = 1; from < map.x.length; from = to++) {
      const shade = shadeAt(from, j);
      while (to < map.x.length && shadeAt(to, j) === shade) to++;
      const [width, height] = [Math.abs(xs[to] - xs[from]), Math.abs(ys[j + 1] - ys[j])];
      if (!(width > 0 && height > 0 && shade >= 0)) continue;
      const [left, top] = [Math.min(xs[from], xs[to]), Math.min(ys[j], ys[j + 1])];
      shades[shade].push(...outline({ left, top, width, height }));
    }
  }
  return shadeShapes(shades, tools, box);
}

export interface ColorBar {
  readonly width: number;
  /** It needs a line of text above the plot. */
  readonly hasNote: boolean;
  draw(plot: Box): Mark[];
}

/** The key to a map's colours, for a plot of about this height. */
export function colorBar(map: HeatMap, height: number, tools: Tools): ColorBar {
  const { type, theme } = tools;
  const range = valueRange(map);
  const ticks = ticksFor(map.scale, range, { length: height, need: () => 2 * TEXT.tick });
  const labels = ticks.major.map((tick) => type.line(tick.label, TEXT.tick));
  const title = type.fit(map.label, TEXT.label, height);
  const titleStart = BAR.gap + BAR.width + 6 + widestOf(labels) + 5;

  function draw(plot: Box): Mark[] {
    const bar = { ...plot, left: rightOf(plot) + BAR.gap, width: BAR.width };
    const scale = makeScale(map.scale, range, bottomOf(bar), bar.top);
    const step = bar.height / SHADES;
    const shades = Array.from({ length: SHADES }, (_, k) =>
      outline({ ...bar, top: bottomOf(bar) - (k + 1) * step, height: step }),
    );
    const heights = ticks.major.map((tick) => scale.toPixel(tick.value));
    const strokes = heights.flatMap((y) => segment(rightOf(bar), y, rightOf(bar) + 3, y));
    const paint = { stroke: theme.frame, width: 0.8, sharp: true };
    const color = theme.ink;
    const noteAt = { x: rightOf(plot) + width, y: bar.top - TEXT.tick, align: 'right', color } as const;
    return [
      ...shadeShapes(shades, tools, bar),
      rings(outline(bar), paint),
      lines(strokes, paint),
      ...labels.flatMap((label, i) => type.place(label, { x: rightOf(bar) + 6, y: heights[i], align: 'left', color })),
      ...title.flatMap((row, i) => {
        const x = rightOf(plot) + titleStart + (i + 0.5) * row.size * LEADING;
        return type.place(row, { x, y: bar.top + bar.height / 2, align: 'center', color, upright: true });
      }),
      ...type.place(type.line(ticks.note, TEXT.tick), noteAt),
    ];
  }
  const width = titleStart + heightOf(title);
  return { width, hasNote: ticks.note !== '', draw };
}
