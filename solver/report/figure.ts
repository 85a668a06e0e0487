/**
 * What a figure shows, free of any plotting library.
 *
 * Every title, label and name is plain Unicode text in which `^{…}` and `_{…}` raise and lower. NaN in a
 * coordinate breaks a line. On a logarithmic axis the drawing leaves out what is not positive, and says so.
 */
export interface Figure {
  /** Unique in its result and stable between runs: letters, digits, `-` and `.`. Edits and pins attach to it. */
  readonly id: string;
  readonly title: string;
  /** A sentence or two on what to look for. */
  readonly caption?: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly layers: readonly Layer[];
  /** One unit is equally long on both axes. */
  readonly equalAspect?: boolean;
  /** The axes are these two variables, and a click starts an orbit there. */
  readonly phasePlane?: { readonly x: string; readonly y: string };
}

export interface Axis {
  readonly label: string;
  readonly scale: 'linear' | 'log';
  readonly min?: number;
  readonly max?: number;
  /** Ticks stand at whole numbers only. */
  readonly integer?: boolean;
}

/** An index into the colour-blind-safe palette (it also picks the marker), black ink, or the grey of guides. */
export type Color = number | 'ink' | 'guide';
export type LineStyle = 'solid' | 'dashed' | 'dotted';

interface LayerBase {
  /** The legend's entry. Layers with one name share an entry; a layer without a name has none. */
  readonly name?: string;
  /** By default, the next of the palette for data, and grey for guides. */
  readonly color?: Color;
  /** The layer depends on the problem alone, so a comparison of methods draws it once. */
  readonly shared?: boolean;
  /** The layer is background, and has no say in the axes' ranges. */
  readonly backdrop?: boolean;
  /** Drawn faintly, as a pinned result is. */
  readonly muted?: boolean;
}

export interface Curve extends LayerBase {
  readonly type: 'curve';
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Default: solid. */
  readonly line?: LineStyle | 'none';
  readonly weight?: 'thin' | 'normal' | 'thick';
  /** Markers are dropped where the points are too many to tell apart. */
  readonly markers?: boolean;
  /** 1 where a point is at the rounding floor or the reference's error: drawn hollow and unconnected. */
  readonly noise?: Uint8Array;
}

/** A guide y ∝ x^order on log-log axes, through (x, y) and as far as `toX`, labelled on the line. */
export interface Slope extends LayerBase {
  readonly type: 'slope';
  readonly order: number;
  readonly x: number;
  readonly y: number;
  readonly toX: number;
  readonly label: string;
}

/** Lines across the plot at the given values of one axis: joints, limits. */
export interface Rule extends LayerBase {
  readonly type: 'rule';
  readonly axis: 'x' | 'y';
  readonly at: readonly number[];
  readonly label?: string;
  readonly line?: LineStyle;
}

/** A shaded strip of one axis; an end left out is the plot's edge. */
export interface Band extends LayerBase {
  readonly type: 'band';
  readonly axis: 'x' | 'y';
  readonly from?: number;
  readonly to?: number;
  readonly label?: string;
}

/** A filled area: closed rings parted by NaN, filled by the even-odd rule. */
export interface Region extends LayerBase {
  readonly type: 'region';
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** Cells centred on a grid; `values[j * x.length + i]` belongs to (x[i], y[j]), and NaN is left blank. */
export interface HeatMap extends LayerBase {
  readonly type: 'heatmap';
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly values: Float64Array;
  readonly label: string;
  readonly scale: 'linear' | 'log';
  /** The ends of the colour bar, by default the values' own; values beyond them take the end's colour. */
  readonly min?: number;
  readonly max?: number;
}

/** A direction field: arrows of one length on screen, along (dx, dy) in the axes' units. */
export interface Arrows extends LayerBase {
  readonly type: 'arrows';
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly dx: Float64Array;
  readonly dy: Float64Array;
}

export interface Annotation extends LayerBase {
  readonly type: 'text';
  readonly x: number;
  readonly y: number;
  readonly text: string;
}

export type Layer = Curve | Slope | Rule | Band | Region | HeatMap | Arrows | Annotation;

/** What a user changed in a figure; saved with the project. */
export interface FigureEdit {
  title?: string;
  x?: AxisEdit;
  y?: AxisEdit;
  legend?: 'top' | 'bottom' | 'right' | 'none';
  grid?: boolean;
  /** The line on hollow and missing points, which a paper may rather have in its caption. */
  footnote?: boolean;
  /** In greys, with dashes in place of colours. */
  monochrome?: boolean;
  /** The legend's entries, by their original names. */
  entries?: { name: string; label?: string; hidden?: boolean }[];
}

export type AxisEdit = { -readonly [Key in 'label' | 'scale' | 'min' | 'max']?: Axis[Key] };
