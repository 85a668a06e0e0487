/** Draws the runs of a comparison or sweep in common figures: a colour for each run, a line style for each curve. */
import type { Axis, Figure, Layer, LineStyle } from '../report/figure';
import type { VariantResult } from './kind';
import { groupBy, spreadIndices } from './common/collections';

interface Part {
  readonly run: VariantResult<unknown>;
  readonly figure: Figure;
}

/** As many as the palette has colours. */
const MOST_RUNS = 8;
/** How many stand for a longer sweep. */
const SAMPLED_RUNS = 5;
const STYLES: LineStyle[] = ['solid', 'dashed', 'dotted'];

const isGuide = (layer: Layer): boolean => layer.color === 'guide' || layer.color === 'ink' || layer.type === 'slope';

function joinAxes(axes: readonly Axis[]): Axis {
  const end = (key: 'min' | 'max'): number | undefined =>
    axes.every((axis) => axis[key] !== undefined) ? Math[key](...axes.map((axis) => axis[key] ?? NaN)) : undefined;
  const scale = axes.some((axis) => axis.scale === 'log') ? 'log' : 'linear';
  return axes.every((axis) => axis.scale === scale)
    ? { ...axes[0], min: end('min'), max: end('max') }
    : { label: axes[0].label, scale };
}

/** A run's only curve goes by the run's label, and keeps its fitted order. */
const entryName = (label: string, name: string, curves: number): string =>
  curves > 1 ? `${label}: ${name}` : label + (/, order \S+$/.exec(name)?.[0] ?? '');

/** Faint layers are detail, which a comparison has no room for. */
function ownLayers({ run, figure }: Part, color: number): Layer[] {
  const layers = figure.layers.filter((layer) => !layer.shared && !layer.muted);
  const names = [...new Set(layers.filter((layer) => !isGuide(layer)).flatMap(({ name }) => name ?? []))];
  return layers.map((layer): Layer => {
    if (layer.type === 'rule' || layer.type === 'band' || layer.type === 'text') return layer;
    // A guide takes its run's colour, and leaves the legend to the data.
    if (isGuide(layer))
      return { ...layer, color, name: undefined, ...(layer.type === 'curve' && { line: 'dotted', weight: 'thin' }) };
    const name = names.length === 0 ? run.label : layer.name && entryName(run.label, layer.name, names.length);
    const restyled = layer.type === 'curve' && layer.name && names.length > 1 && (layer.line ?? 'solid') === 'solid';
    return { ...layer, color, name, ...(restyled && { line: STYLES[names.indexOf(layer.name) % STYLES.length] }) };
  });
}

function overlay(all: readonly Part[], colorOf: (part: Part, position: number) => number): Figure[] {
  const parts = spreadIndices(all.length, all.length > MOST_RUNS ? SAMPLED_RUNS : MOST_RUNS).map((i) => all[i]);
  const { figure } = parts[0];
  if (figure.layers.some((layer) => layer.type === 'heatmap' && !layer.shared)) {
    return parts.map((part, i) => ({
      ...part.figure,
      id: `${figure.id}.${i + 1}`,
      title: `${figure.title}: ${part.run.label}`,
    }));
  }
  const shared = figure.layers.filter((layer) => layer.shared);
  const notes = [
    figure.caption,
    parts.length < all.length && `${parts.length} of the ${all.length} runs are drawn; the tables hold all.`,
    shared.length > 0 && parts[0].run.swept && `What depends on the problem alone is drawn for ${parts[0].run.label}.`,
  ];
  const own = parts.flatMap((part, i) => ownLayers(part, colorOf(part, i)));
  const isRepeated = (layer: Layer, i: number): boolean =>
    ['rule', 'band', 'text'].includes(layer.type) &&
    own.slice(0, i).some((other) => other.type === layer.type && JSON.stringify(other) === JSON.stringify(layer));
  return [
    {
      ...figure,
      caption: notes.filter(Boolean).join(' ') || undefined,
      x: joinAxes(parts.map((part) => part.figure.x)),
      y: joinAxes(parts.map((part) => part.figure.y)),
      // The palette now stands for the runs.
      layers: [
        ...shared.map((layer) => (typeof layer.color === 'number' ? { ...layer, color: 'guide' as const } : layer)),
        ...own.filter((layer, i) => !isRepeated(layer, i)),
      ],
    },
  ];
}

export function overlayFigures(runs: readonly VariantResult<unknown>[]): Figure[] {
  const parts = runs.flatMap((run) => run.result.figures.map((figure) => ({ run, figure })));
  const colorOf = (part: Part, position: number): number =>
    runs.length <= MOST_RUNS ? runs.indexOf(part.run) : position;
  return groupBy(parts, ({ figure }) => figure.id).flatMap((same) => overlay(same, colorOf));
}
