import type { Color, Curve, Layer, LineStyle } from '../figure';
import { rings, type Paint, type Points, type Shape } from './marks';
import { mix, type Theme } from './theme';

export interface Style {
  readonly color: string;
  /** Picks the marker. */
  readonly index: number;
  readonly dash?: readonly number[];
}

const DASHES = { solid: undefined, dashed: [5, 4], dotted: [0.3, 3.2] } satisfies Record<LineStyle, unknown>;
/** They tell curves apart once the palette's colours are used up, or not used. */
const FURTHER_DASHES = [undefined, [8, 3.5], [7, 3.5, 0.3, 3.5], [2.5, 3.2], [7, 3.2, 0.3, 3.2, 0.3, 3.2]];
export const FILL_OPACITY = { region: 0.2, band: 0.13 };
const WIDTHS = { thin: 0.9, normal: 1.5, thick: 2.4 };

/** Gives each layer its colour. Curves and regions take the next unused one, or that of a layer of their name. */
export function withColors(layers: readonly Layer[]): (Layer & { color: Color })[] {
  const used = new Set(layers.map((layer) => layer.color));
  const byName = new Map<string | undefined, Color>();
  for (const { name, color } of layers) if (name && color !== undefined && !byName.has(name)) byName.set(name, color);
  let next = 0;
  const fresh = (): number => {
    while (used.has(next)) next++;
    return next++;
  };
  return layers.map((layer) => {
    const guide = layer.type === 'text' ? 'ink' : 'guide';
    const isData = layer.type === 'curve' || layer.type === 'region';
    const color = layer.color ?? byName.get(layer.name) ?? (isData ? fresh() : guide);
    if (layer.name && isData) byName.set(layer.name, byName.get(layer.name) ?? color);
    return { ...layer, color };
  });
}

export function styleOf(layer: Layer, theme: Theme, monochrome: boolean): Style {
  const { color = 'guide' } = layer;
  const index = typeof color === 'number' ? Math.abs(Math.trunc(color)) : 0;
  const full = typeof color === 'number' ? theme.palette[index % theme.palette.length] : theme[color];
  const round = monochrome ? index : Math.floor(index / theme.palette.length);
  const line = layer.type === 'curve' || layer.type === 'rule' ? layer.line : undefined;
  const unset = layer.type === 'curve' ? FURTHER_DASHES[round % FURTHER_DASHES.length] : DASHES.dashed;
  const plain = line === undefined || line === 'none' || (line === 'solid' && layer.type === 'curve');
  return { color: layer.muted ? mix(full, theme.background, 0.6) : full, index, dash: plain ? unset : DASHES[line] };
}

export function strokeOf(curve: Curve, { color, dash }: Style): Paint {
  const width = WIDTHS[curve.weight ?? 'normal'];
  return { stroke: color, width, dash: dash?.map((length) => length * Math.max(0.8, width / WIDTHS.normal)) };
}

function star(corners: number, turn: number, ...radii: number[]): Points {
  return Array.from({ length: corners }, (_, k) => {
    const [angle, radius] = [2 * Math.PI * (k / corners + turn), radii[k % radii.length]];
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  }).flat();
}

/** After the circle: shapes of about its area. Seven markers and eight colours make 56 pairs. */
const MARKERS = [
  star(4, 1 / 8, 1.25),
  star(3, 0, 1.45),
  star(4, 0, 1.35),
  star(3, 1 / 2, 1.45),
  star(10, 0, 1.55, 0.72),
  star(8, 1 / 8, 1.55, 0.62),
];

export function markers(centres: Points, index: number, radius: number, paint: Paint): Shape {
  const shape = MARKERS[(index % (MARKERS.length + 1)) - 1];
  if (!shape) return { kind: 'shape', form: 'circles', points: centres, radius, ...paint };
  const points: Points = [];
  for (let i = 0; i < centres.length; i += 2) {
    points.push(...shape.map((offset, k) => centres[i + (k % 2)] + radius * offset), NaN, NaN);
  }
  return rings(points, paint);
}
