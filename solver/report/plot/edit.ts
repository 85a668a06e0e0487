/** What the user adds to a study's figure: edits, a zoom, a pinned result. */
import type { Axis, AxisEdit, Figure, FigureEdit, Layer } from '../figure';
import { isDrawable, type Range } from './frame';
import { withColors } from './style';

export interface Zoom {
  readonly x: Range;
  readonly y: Range;
}

export const PINNED_NAME = 'pinned result';

/** An edited limit also overrules the figure's opposite limit, if the two would cross. */
function editAxis(axis: Axis, edit: AxisEdit = {}): Axis {
  const { label = axis.label, scale = axis.scale } = edit;
  const min = edit.min ?? (axis.min !== undefined && axis.min >= (edit.max ?? Infinity) ? undefined : axis.min);
  return { ...axis, label, scale, min, max: edit.max ?? axis.max };
}

export function hiddenNames(edit: FigureEdit): Set<string | undefined> {
  return new Set(edit.entries?.filter((entry) => entry.hidden).map((entry) => entry.name));
}

/** The figure with its edited title and axes, and with every colour settled so that hiding a layer changes none. */
export function applyEdit(figure: Figure, edit: FigureEdit): Figure {
  const [x, y] = [editAxis(figure.x, edit.x), editAxis(figure.y, edit.y)];
  return { ...figure, title: edit.title ?? figure.title, x, y, layers: withColors(figure.layers) };
}

export function applyZoom(figure: Figure, zoom: Zoom | undefined): Figure {
  const zoomed = (axis: Axis, range?: Range): Axis =>
    range && isDrawable(range, axis.scale) ? { ...axis, min: range.min, max: range.max } : axis;
  return { ...figure, x: zoomed(figure.x, zoom?.x), y: zoomed(figure.y, zoom?.y) };
}

export function editEntry(edit: FigureEdit, name: string, change: { label?: string; hidden?: boolean }): FigureEdit {
  const { label, hidden } = { ...edit.entries?.find((entry) => entry.name === name), ...change };
  const others = (edit.entries ?? []).filter((entry) => entry.name !== name);
  const entry = { name, ...(label !== undefined && { label }), ...(hidden && { hidden }) };
  return { ...edit, entries: label === undefined && !hidden ? others : [...others, entry] };
}

/** Lays the curves and regions of the same figure of an earlier result faintly under this one's. */
export function overlayPinned(figure: Figure, pinned: Figure | undefined): Figure {
  const samePlane = pinned?.phasePlane?.x === figure.phasePlane?.x && pinned?.phasePlane?.y === figure.phasePlane?.y;
  if (!pinned || !samePlane) return figure;
  const earlier: Layer[] = withColors(pinned.layers)
    .filter((layer) => (layer.type === 'curve' || layer.type === 'region') && !layer.backdrop)
    .map((layer) => ({ ...layer, name: PINNED_NAME, muted: true }));
  return { ...figure, layers: [...withColors(figure.layers), ...earlier] };
}
