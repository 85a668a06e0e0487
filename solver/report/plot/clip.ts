/** Cuts geometry to a box. After a deep zoom, coordinates are far too large to hand to a renderer. */
import { bottomOf, clamp, contains, rightOf, type Box } from './frame';
import type { Points } from './marks';

type Point = readonly [number, number];

/** A side of the box: points with sign × (coordinate − at) ≥ 0 are inside. */
interface Side {
  readonly axis: 0 | 1;
  readonly at: number;
  readonly sign: 1 | -1;
}

const sidesOf = (box: Box): Side[] => [
  { axis: 0, at: box.left, sign: 1 },
  { axis: 0, at: rightOf(box), sign: -1 },
  { axis: 1, at: box.top, sign: 1 },
  { axis: 1, at: bottomOf(box), sign: -1 },
];

const isInside = (point: Point, { axis, at, sign }: Side): boolean => sign * (point[axis] - at) >= 0;

function crossing(a: Point, b: Point, { axis, at }: Side): Point {
  // Measured from the nearer end, whose digits still count.
  const [near, far] = Math.abs(a[axis] - at) <= Math.abs(b[axis] - at) ? [a, b] : [b, a];
  const other = near[1 - axis] + ((at - near[axis]) / (far[axis] - near[axis])) * (far[1 - axis] - near[1 - axis]);
  return axis === 0 ? [at, other] : [other, at];
}

/** The part of a segment inside the box, if any. */
export function clipSegment(a: Point, b: Point, box: Box): [Point, Point] | undefined {
  if (contains(box, ...a) && contains(box, ...b)) return [a, b];
  if ([...a, ...b].some(Number.isNaN)) return undefined;
  for (const side of sidesOf(box)) {
    const [hasA, hasB] = [isInside(a, side), isInside(b, side)];
    if (!hasA && !hasB) return undefined;
    if (!hasA) a = crossing(a, b, side);
    else if (!hasB) b = crossing(a, b, side);
  }
  const hold = ([x, y]: Point): Point => [clamp(x, box.left, rightOf(box)), clamp(y, box.top, bottomOf(box))];
  return [hold(a), hold(b)];
}

/** Sutherland and Hodgman's clipping of a closed ring. */
export function clipRing(ring: readonly Point[], box: Box): Points {
  for (const side of sidesOf(box)) {
    ring = ring.flatMap((point, i, all) => {
      const previous = all[(i || all.length) - 1];
      const kept = isInside(point, side) ? [point] : [];
      return isInside(previous, side) === isInside(point, side) ? kept : [crossing(previous, point, side), ...kept];
    });
  }
  return ring.length < 3 ? [] : [...ring.flat(), NaN, NaN];
}
