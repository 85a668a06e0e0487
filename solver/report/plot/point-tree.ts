/** Bounding boxes of ever shorter stretches of a curve, so that drawing it costs what is seen and not what is stored. */
import type { Curve } from '../figure';
import type { Frame, Range, ScaleKind } from './frame';

const LEAF = 32;
/** A node holds its number of points, then the indices of its first, last and extreme ones. */
const [COUNT, FIRST, LAST, MIN_X, MAX_X, MIN_Y, MAX_Y, FIELDS] = [0, 1, 2, 3, 4, 5, 6, 7];

/** Consecutive points of a curve, with their bounds in pixels. */
export interface Stretch {
  readonly count: number;
  readonly first: number;
  readonly last: number;
  /** The first and last points and the extreme ones. */
  readonly corners: Int32Array;
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

export type Scales = { readonly [Name in 'x' | 'y']: { readonly kind: ScaleKind } };

/** Holds the points of a curve that the scales can show: either those marked as noise, or the others. */
export class PointTree {
  /** The finite points that a logarithmic axis cannot show, by the first axis that cannot. */
  readonly leftOut = { x: 0, y: 0 };
  readonly length: number;
  private readonly nodes: Int32Array;
  private readonly floorX: number;
  private readonly floorY: number;

  constructor(
    readonly curve: Pick<Curve, 'x' | 'y' | 'noise'>,
    scales: Scales,
    private readonly ofNoise: boolean,
  ) {
    this.length = ofNoise && !curve.noise ? 0 : Math.min(curve.x.length, curve.y.length);
    this.floorX = scales.x.kind === 'log' ? 0 : -Infinity;
    this.floorY = scales.y.kind === 'log' ? 0 : -Infinity;
    this.nodes = new Int32Array(FIELDS * 4 * Math.ceil((this.length + 1) / LEAF));
    this.build(0, 0, this.length);
  }

  get count(): number {
    return this.nodes[COUNT];
  }

  /** Whether x has an extreme between the curve's ends. */
  get turnsInX(): boolean {
    const [first, last, min, max] = [FIRST, LAST, MIN_X, MAX_X].map((field) => this.curve.x[this.nodes[field]]);
    return min < Math.min(first, last) || max > Math.max(first, last);
  }

  /** Undefined if there are no points. */
  extent(axis: 'x' | 'y'): Range | undefined {
    const [values, at] = [this.curve[axis], axis === 'x' ? MIN_X : MIN_Y];
    return this.count === 0 ? undefined : { min: values[this.nodes[at]], max: values[this.nodes[at + 1]] };
  }

  has(i: number): boolean {
    const [x, y] = [this.curve.x[i], this.curve.y[i]];
    return x > this.floorX && x < Infinity && y > this.floorY && y < Infinity && this.isOwn(i);
  }

  /** Goes through the curve in order: into each stretch for which `enter` is true, down to its points. */
  search(frame: Frame, enter: (stretch: Stretch) => boolean, visit: (i: number) => void): void {
    const { nodes, curve } = this;
    const descend = (node: number, from: number, to: number): void => {
      const at = node * FIELDS;
      if (nodes[at + COUNT] === 0) return;
      const stretch = {
        count: nodes[at + COUNT],
        first: nodes[at + FIRST],
        last: nodes[at + LAST],
        corners: nodes.subarray(at + FIRST, at + FIELDS),
        left: frame.x.toPixel(curve.x[nodes[at + MIN_X]]),
        right: frame.x.toPixel(curve.x[nodes[at + MAX_X]]),
        top: frame.y.toPixel(curve.y[nodes[at + MAX_Y]]),
        bottom: frame.y.toPixel(curve.y[nodes[at + MIN_Y]]),
      };
      if (!enter(stretch)) return;
      if (to - from <= LEAF) {
        for (let i = from; i < to; i++) if (this.has(i)) visit(i);
        return;
      }
      const middle = (from + to) >>> 1;
      descend(2 * node + 1, from, middle);
      descend(2 * node + 2, middle, to);
    };
    descend(0, 0, this.length);
  }

  private isOwn(i: number): boolean {
    return Boolean(this.curve.noise?.[i]) === this.ofNoise;
  }

  private build(node: number, from: number, to: number): void {
    const { nodes, curve } = this;
    const at = node * FIELDS;
    if (to - from <= LEAF) {
      for (let i = from; i < to; i++) {
        if (this.has(i)) this.include(at, i, 1);
        else if (this.isOwn(i) && Number.isFinite(curve.x[i]) && Number.isFinite(curve.y[i])) {
          this.leftOut[curve.x[i] > this.floorX ? 'y' : 'x']++;
        }
      }
      return;
    }
    const middle = (from + to) >>> 1;
    this.build(2 * node + 1, from, middle);
    this.build(2 * node + 2, middle, to);
    for (const child of [(2 * node + 1) * FIELDS, (2 * node + 2) * FIELDS]) {
      if (nodes[child + COUNT] === 0) continue;
      this.include(at, nodes[child + FIRST], nodes[child + COUNT]);
      for (let field = LAST; field < FIELDS; field++) this.include(at, nodes[child + field], 0);
    }
  }

  private include(at: number, i: number, count: number): void {
    const { nodes } = this;
    const { x, y } = this.curve;
    if (nodes[at + COUNT] === 0) nodes.fill(i, at + FIRST, at + FIELDS);
    nodes[at + COUNT] += count;
    if (i > nodes[at + LAST]) nodes[at + LAST] = i;
    if (x[i] < x[nodes[at + MIN_X]]) nodes[at + MIN_X] = i;
    if (x[i] > x[nodes[at + MAX_X]]) nodes[at + MAX_X] = i;
    if (y[i] < y[nodes[at + MIN_Y]]) nodes[at + MIN_Y] = i;
    if (y[i] > y[nodes[at + MAX_Y]]) nodes[at + MAX_Y] = i;
  }
}

export interface CurveTrees {
  readonly signal: PointTree;
  readonly noise: PointTree;
}

const built = new WeakMap<Float64Array, Map<string, CurveTrees>>();

/** Built once for a curve's arrays, which must not change afterwards. */
export function treesOf({ x, y, noise }: Pick<Curve, 'x' | 'y' | 'noise'>, scales: Scales): CurveTrees {
  const byScales = built.get(y) ?? new Map<string, CurveTrees>();
  const key = `${scales.x.kind} ${scales.y.kind}`;
  const known = byScales.get(key);
  if (known?.signal.curve.x === x && known.signal.curve.noise === noise) return known;
  const curve = { x, y, noise };
  const trees = { signal: new PointTree(curve, scales, false), noise: new PointTree(curve, scales, true) };
  built.set(y, byScales.set(key, trees));
  return trees;
}
