/** Slopes, rules and bands: what a figure holds its data against. */
import type { Band, Layer, Rule, Slope } from '../figure';
import { clipSegment } from './clip';
import type { Tools } from './context';
import { bottomOf, clamp, rightOf, type Frame } from './frame';
import { lines, outline, rings, segment } from './marks';
import { FILL_OPACITY, type Style } from './style';
import type { Drawn, Spot } from './tags';

/** A hairline, since dashes already tell the curves of a comparison apart. */
export const SLOPE_WIDTH = 0.7;
/** Like slopes that are nearer than this many pixels, or more than `MOST_SLOPES` in all, are drawn once. */
const SLOPE_ROOM = 22;
const MOST_SLOPES = 6;

/** In a comparison each run brings its own slopes. One that stands for several is grey. */
export function withoutRepeatedSlopes(layers: readonly Layer[], { y }: Frame): Layer[] {
  const slopes = layers.filter((layer) => layer.type === 'slope');
  const room = slopes.length > MOST_SLOPES ? Infinity : SLOPE_ROOM;
  const repeats = (a: Slope, b: Slope): boolean =>
    a.label === b.label && Math.abs(y.toPixel(a.y * (b.x / a.x) ** a.order) - y.toPixel(b.y)) < room;
  return layers.flatMap((layer) => {
    const like = layer.type === 'slope' ? slopes.filter((other) => repeats(layer, other)) : [];
    if (like.length < 2) return layer;
    const lowest = like.reduce((low, other) => (other.y < low.y ? other : low));
    const color = like.every((other) => other.color === layer.color) ? layer.color : 'guide';
    return layer === lowest ? { ...layer, color } : [];
  });
}

export function drawSlope(slope: Slope, { color }: Style, frame: Frame): Drawn {
  // The power law is straight only on log-log axes, and the user may choose others.
  const parts = frame.x.kind === 'log' && frame.y.kind === 'log' ? 1 : 48;
  const at = (k: number): [number, number] => {
    const ratio = (slope.toX / slope.x) ** (k / parts);
    return [frame.x.toPixel(slope.x * ratio), frame.y.toPixel(slope.y * ratio ** slope.order)];
  };
  const pieces = Array.from({ length: parts }, (_, k) => clipSegment(at(k), at(k + 1), frame.box)).filter(
    (piece) => piece !== undefined,
  );
  if (pieces.length === 0) return { marks: [] };
  const spots = [0.5, 0.35, 0.65, 0.2, 0.8, 0.05, 0.95].flatMap((part): Spot[] => {
    const [[x0, y0], [x1, y1]] = pieces[Math.floor(part * pieces.length)];
    const along = (part * pieces.length) % 1;
    const [x, y, fall] = [x0 + along * (x1 - x0), y0 + along * (y1 - y0), Math.sign((x1 - x0) * (y1 - y0))];
    return [1, -1].map((side) => [x, y, -side * fall, side]);
  });
  const points = [...pieces[0][0], ...pieces.flatMap((piece) => piece[1])];
  return { marks: [lines(points, { stroke: color, width: SLOPE_WIDTH })], tag: { text: slope.label, color, spots } };
}

/** Spots along a line across the plot, on the given sides of it. */
function spotsAcross({ box }: Frame, axis: 'x' | 'y', at: number, sides: number[]): Spot[] {
  return [0, 1, 0.25, 0.75, 0.5].flatMap((part) =>
    sides.map((side): Spot =>
      axis === 'x' ? [at, box.top + part * box.height, side, 0] : [rightOf(box) - part * box.width, at, 0, -side],
    ),
  );
}

export function drawRule({ axis, at, label }: Rule, { color, dash }: Style, frame: Frame, tools: Tools): Drawn {
  const { box, [axis]: scale } = frame;
  const visible = at.filter((value) => value >= scale.min && value <= scale.max);
  const pixels = [...new Set(visible.map((value) => tools.snap(Math.round(scale.toPixel(value) * 4) / 4)))];
  const points = pixels.flatMap((pixel) =>
    axis === 'x' ? segment(pixel, box.top, pixel, bottomOf(box)) : segment(box.left, pixel, rightOf(box), pixel),
  );
  const spots = pixels.slice(0, 1).flatMap((pixel) => spotsAcross(frame, axis, pixel, [1, -1]));
  return { marks: [lines(points, { stroke: color, width: 0.9, dash })], tag: { text: label ?? '', color, spots } };
}

export function drawBand({ axis, from, to, label }: Band, { color }: Style, frame: Frame): Drawn {
  const { box, [axis]: scale } = frame;
  const [a, b] = [from ?? scale.min, to ?? scale.max].map((end) => scale.toPixel(clamp(end, scale.min, scale.max)));
  const [start, length] = [Math.min(a, b), Math.abs(b - a)];
  if (!(length > 0)) return { marks: [] };
  const strip = axis === 'x' ? { ...box, left: start, width: length } : { ...box, top: start, height: length };
  const tag = { text: label ?? '', color, spots: spotsAcross(frame, axis, start + length / 2, [0]) };
  return { marks: [rings(outline(strip), { fill: color, fillOpacity: FILL_OPACITY.band })], tag };
}
