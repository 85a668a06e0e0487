/** Lays a figure out at one size. The window and every export draw the same scene. */
import type { Figure, FigureEdit, Layer } from '../figure';
import { drawAxisText, drawFrame, drawGrid, layOutAxes } from './axes';
import type { Tools } from './context';
import { applyEdit, applyZoom, hiddenNames, type Zoom } from './edit';
import { bottomOf, clamp, grow, rightOf, type Box, type Frame } from './frame';
import { colorBar } from './heatmap';
import { heightOf, LEADING, Typesetter, widestOf, type Label, type Measure } from './labels';
import { drawLayers } from './layers';
import { layOutLegend, legendEntries, type Legend, type PlacedEntry } from './legend';
import type { Lettering, Mark } from './marks';
import { treesOf } from './point-tree';
import { scalesOf } from './ranges';
import { monochrome, TEXT, type Theme } from './theme';

export interface SceneOptions {
  readonly width: number;
  readonly height: number;
  readonly theme: Theme;
  readonly measure: Measure;
  /** On screen the title stands outside the drawing, lines snap to pixels, and hidden entries stay in the legend. */
  readonly medium: 'screen' | 'paper';
  readonly edit?: FigureEdit;
  readonly zoom?: Zoom;
  /** Leaves the layers undrawn. */
  readonly axesOnly?: boolean;
  /** Keeps the plot from growing past this corner: during a pan, or to line up with other plots. */
  readonly within?: Pick<Box, 'left' | 'top'>;
}

export interface Scene {
  readonly width: number;
  readonly height: number;
  readonly marks: readonly Mark[];
  readonly frame: Frame;
  /** As drawn: edited, and without its hidden layers. */
  readonly figure: Figure;
  readonly legend: readonly PlacedEntry[];
  readonly tools: Tools;
}

const PADDING = 4;
const GAP = 4;

/** What the reader must know to read the plot: what is hollow, and what is missing. */
function footnoteOf(figure: Figure): string {
  const trees = figure.layers.flatMap((layer) => (layer.type === 'curve' ? treesOf(layer, scalesOf(figure)) : []));
  const leftOut = (axis: 'x' | 'y'): number =>
    trees.reduce((sum, { signal, noise }) => sum + signal.leftOut[axis] + noise.leftOut[axis], 0);
  const values = leftOut('y');
  const missing = [
    leftOut('x') > 0 && `${figure.x.label || 'x'} ≤ 0`,
    values > 0 && `${values} ${values === 1 ? 'value' : 'values'} ≤ 0`,
  ].filter(Boolean);
  const notes = [
    trees.some(({ noise }) => noise.count > 0) && 'Hollow: numerical noise.',
    missing.length > 0 && `Not shown: ${missing.join('; ')}.`,
  ];
  return notes.filter(Boolean).join(' ');
}

function hasPoints(layer: Layer, figure: Figure): boolean {
  return layer.type !== 'curve' || Object.values(treesOf(layer, scalesOf(figure))).some((tree) => tree.count > 0);
}

function inset(box: Box, { top = 0, right = 0, bottom = 0 }): Box {
  return { ...box, top: box.top + top, width: box.width - right, height: box.height - top - bottom };
}

function legendInsets({ side, width, height }: Legend): Record<string, number> {
  return { [side]: (side === 'right' ? width : height) + GAP };
}

function toolsFor({ theme, measure, medium, edit }: SceneOptions): Tools {
  return {
    theme: edit?.monochrome ? monochrome(theme) : theme,
    type: new Typesetter(measure),
    monochrome: Boolean(edit?.monochrome),
    pixel: medium === 'screen' ? 1 : 0.4,
    snap: medium === 'screen' ? (at) => Math.floor(at) + 0.5 : (at) => at,
  };
}

export function composeScene(source: Figure, options: SceneOptions): Scene {
  const { width, height, medium, edit = {} } = options;
  const tools = toolsFor(options);
  const { type, theme } = tools;
  const edited = applyZoom(applyEdit(source, edit), options.zoom);
  const hidden = hiddenNames(edit);
  const figure = { ...edited, layers: edited.layers.filter((layer) => !hidden.has(layer.name)) };

  const page = grow({ left: 0, top: 0, width, height }, -PADDING);
  const title = medium === 'paper' ? type.fit(figure.title, TEXT.title, page.width) : [];
  const footnote = type.wrap(edit.footnote === false ? '' : footnoteOf(figure), TEXT.note, page.width, 2);
  const body = inset(page, { top: heightOf(title) + (title.length && GAP), bottom: heightOf(footnote) });
  const entries = legendEntries(edited.layers, edit).filter(
    ({ hidden, layers }) => medium === 'screen' || (!hidden && layers.some((layer) => hasPoints(layer, figure))),
  );
  const legend = entries.length > 0 && edit.legend !== 'none' && layOutLegend(entries, edit.legend, body, tools);
  const area = legend ? inset(body, legendInsets(legend)) : body;
  const map = figure.layers.find((layer) => layer.type === 'heatmap');
  const bar = map && colorBar(map, Math.max(40, area.height - 45), tools);
  const room = { area: inset(area, { right: bar ? bar.width - 12 : 0 }), headroom: Boolean(bar?.hasNote) };
  const axes = layOutAxes(figure, { ...room, within: options.within }, tools);
  const { frame, outer } = axes;

  /** The left edge of something this wide, centred on the plot as far as the page allows. */
  const centred = (wide: number): number =>
    clamp(frame.box.left + (frame.box.width - wide) / 2, page.left, rightOf(page) - wide);
  const rows = (labels: Label[], top: number, at: Pick<Lettering, 'x' | 'align' | 'color'>): Mark[] =>
    labels.flatMap((label, i) => type.place(label, { ...at, y: top + (i + 0.5) * label.size * LEADING }));
  const corner = ({ side, width, height }: Legend): [number, number] => {
    if (side === 'top') return [centred(width), outer.top - GAP - height];
    if (side === 'bottom') return [centred(width), bottomOf(outer) + GAP];
    const left = Math.min(rightOf(frame.box) + (bar?.width ?? 12) + GAP, rightOf(page) - width);
    return [left, Math.min(frame.box.top, bottomOf(body) - height)];
  };
  const key = legend ? legend.draw(...corner(legend)) : { marks: [], entries: [] };
  const titleMiddle = centred(widestOf(title)) + widestOf(title) / 2;

  const marks = [
    ...rows(title, page.top + outer.top - area.top, { x: titleMiddle, align: 'center', color: theme.ink }),
    ...(edit.grid === false ? [] : [drawGrid(axes, tools)]),
    ...(options.axesOnly ? [] : drawLayers(figure.layers, frame, tools)),
    ...drawFrame(axes, tools),
    ...drawAxisText(axes, tools),
    ...(bar?.draw(frame.box) ?? []),
    ...key.marks,
    ...rows(footnote, bottomOf(body), { x: rightOf(page), align: 'right', color: theme.guide }),
  ].filter((mark) => (mark.kind === 'text' ? mark.text !== '' : mark.points.length > 0));
  return { width, height, marks, frame, figure, legend: key.entries, tools };
}
