/** Reduces a curve of any length and shape to the lines that can be seen, with every spike at its full height. */
import { clipSegment } from './clip';
import { bottomOf, contains, grow, rightOf, type Box, type Frame } from './frame';
import type { Points } from './marks';
import type { PointTree, Stretch } from './point-tree';

/** Lines are cut this far outside the plot, so that their ends do not show. */
const OVERHANG = 4;
/** Past this many segments, a curve is retracing itself, and only segments that reach a new pixel are kept. */
const FREE_SEGMENTS = 6000;

export function isOutside({ left, right, top, bottom }: Stretch, box: Box): boolean {
  return right < box.left || left > rightOf(box) || bottom < box.top || top > bottomOf(box);
}

/** Collects segments: clipped, joined where they meet, and without those that add nothing to the picture. */
class Ink {
  readonly points: Points = [];
  private segments = 0;
  private painted?: Uint8Array;

  constructor(private readonly box: Box) {}

  add(x0: number, y0: number, x1: number, y1: number): void {
    if (!contains(this.box, x0, y0) || !contains(this.box, x1, y1)) {
      const inside = clipSegment([x0, y0], [x1, y1], this.box);
      if (!inside) return;
      [[x0, y0], [x1, y1]] = inside;
    }
    if (++this.segments > FREE_SEGMENTS && !this.paint(x0, y0, x1, y1)) return;
    const { points } = this;
    if (points[points.length - 2] !== x0 || points[points.length - 1] !== y0) points.push(NaN, NaN, x0, y0);
    points.push(x1, y1);
  }

  /** Whether the segment reaches a pixel that none has before. */
  private paint(x0: number, y0: number, x1: number, y1: number): boolean {
    const { left, top, width, height } = this.box;
    const columns = Math.ceil(width) + 1;
    const painted = (this.painted ??= new Uint8Array(columns * (Math.ceil(height) + 1)));
    const steps = Math.ceil(Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0), 1));
    const dx = (x1 - x0) / steps;
    const dy = (y1 - y0) / steps;
    let fresh = false;
    for (let k = 0; k <= steps; k++) {
      const pixel = ((y0 - top + k * dy) | 0) * columns + ((x0 - left + k * dx) | 0);
      fresh ||= painted[pixel] === 0;
      painted[pixel] = 1;
    }
    return fresh;
  }
}

/** Of consecutive points in one column of pixels, draws the first, the lowest, the highest and the last. */
class ColumnPen {
  private column = NaN;
  private drawn = false;
  /** Where the pen stands, the column's extremes, and its latest point. */
  private atX = NaN;
  private atY = NaN;
  private minX = 0;
  private minY = 0;
  private maxX = 0;
  private maxY = 0;
  private lastX = 0;
  private lastY = 0;
  private minFirst = true;

  constructor(
    private readonly ink: Ink,
    private readonly pixel: number,
  ) {}

  add(x: number, y: number): void {
    const column = Math.floor(x / this.pixel);
    if (column !== this.column) {
      this.finishColumn();
      this.lineTo(x, y);
      this.column = column;
      this.minX = this.maxX = x;
      this.minY = this.maxY = y;
    } else if (y < this.minY) {
      this.minX = x;
      this.minY = y;
      this.minFirst = false;
    } else if (y > this.maxY) {
      this.maxX = x;
      this.maxY = y;
      this.minFirst = true;
    }
    this.lastX = x;
    this.lastY = y;
  }

  lift(): void {
    this.finishColumn();
    // A point with no neighbour becomes a dot.
    if (!this.drawn && !Number.isNaN(this.atX)) this.ink.add(this.atX - 0.1, this.atY, this.atX + 0.1, this.atY);
    this.column = this.atX = this.atY = NaN;
    this.drawn = false;
  }

  private finishColumn(): void {
    if (Number.isNaN(this.column)) return;
    if (this.minFirst) this.lineTo(this.minX, this.minY);
    this.lineTo(this.maxX, this.maxY);
    if (!this.minFirst) this.lineTo(this.minX, this.minY);
    this.lineTo(this.lastX, this.lastY);
  }

  private lineTo(x: number, y: number): void {
    if (Math.abs(x - this.atX) + Math.abs(y - this.atY) < 0.05) return;
    if (!Number.isNaN(this.atX)) {
      this.ink.add(this.atX, this.atY, x, y);
      this.drawn = true;
    }
    this.atX = x;
    this.atY = y;
  }
}

/** The curve's line, true to within `pixel`. */
export function traceCurve(tree: PointTree, frame: Frame, pixel: number): Points {
  const box = grow(frame.box, OVERHANG);
  const ink = new Ink(box);
  const pen = new ColumnPen(ink, pixel);
  const { x, y } = tree.curve;
  let previous = -1;
  const add = (i: number, joined = i === previous + 1): void => {
    if (!joined) pen.lift();
    pen.add(frame.x.toPixel(x[i]), frame.y.toPixel(y[i]));
    previous = i;
  };
  const enter = (stretch: Stretch): boolean => {
    const { first, last, count } = stretch;
    const [narrow, flat] = [stretch.right - stretch.left <= pixel, stretch.bottom - stretch.top <= pixel];
    if (isOutside(stretch, box) || (narrow && flat && count <= last - first)) {
      add(first);
      add(last, true);
    } else if ((narrow || flat) && count > last - first) {
      add(first);
      for (const i of stretch.corners.slice().sort()) if (i > previous) add(i, true);
    } else return true;
    return false;
  };
  tree.search(frame, enter, add);
  pen.lift();
  return ink.points;
}

/** The visible points, with no two in one square of side `spacing`. */
export function scatterPoints(tree: PointTree, frame: Frame, spacing: number): Points {
  const box = grow(frame.box, 0.5);
  const taken = new Set<number>();
  const points: Points = [];
  const add = (i: number): void => {
    const [x, y] = [frame.x.toPixel(tree.curve.x[i]), frame.y.toPixel(tree.curve.y[i])];
    const square = Math.floor(y / spacing) * 2 ** 15 + Math.floor(x / spacing);
    if (!contains(box, x, y) || taken.has(square)) return;
    taken.add(square);
    points.push(x, y);
  };
  const enter = (stretch: Stretch): boolean => {
    if (isOutside(stretch, box)) return false;
    if (Math.max(stretch.right - stretch.left, stretch.bottom - stretch.top) > spacing / 2) return true;
    stretch.corners.forEach(add);
    return false;
  };
  tree.search(frame, enter, add);
  return points;
}

/** Markers closer than this run together. */
const MARKER_SPACING = 4;
const MOST_MARKERS = 500;

/**
 * The points of a line that stand apart from a neighbour, and their typical distance. None in a crowd. Where a good
 * share of a short line's points stand apart, all are marked, lest the rest of the line seem to have none.
 */
export function markedPoints(tree: PointTree, frame: Frame): { points: Points; spacing: number } {
  const box = grow(frame.box, 0.5);
  const at = (i: number): [number, number] => [frame.x.toPixel(tree.curve.x[i]), frame.y.toPixel(tree.curve.y[i])];
  const points: Points = [];
  const gaps: number[] = [];
  const visible: Points = [];
  const crowded = (): boolean => gaps.length > MOST_MARKERS || visible.length / 2 > 20 * MOST_MARKERS;
  const add = (i: number): void => {
    const [x, y] = at(i);
    if (!contains(box, x, y)) return;
    visible.push(x, y);
    const distances = [i - 1, i + 1].filter((j) => tree.has(j)).map((j) => Math.hypot(at(j)[0] - x, at(j)[1] - y));
    const gap = distances.length > 0 ? Math.max(...distances) : Infinity;
    if (gap < MARKER_SPACING) return;
    points.push(x, y);
    gaps.push(gap);
  };
  tree.search(frame, (stretch) => !crowded() && !isOutside(stretch, box), add);
  if (crowded()) return { points: [], spacing: 0 };
  const isMixed = points.length < visible.length && points.length > visible.length / 10;
  if (isMixed && visible.length / 2 <= MOST_MARKERS) return { points: visible, spacing: MARKER_SPACING };
  return { points, spacing: gaps.sort((a, b) => a - b)[gaps.length >> 2] ?? 0 };
}
