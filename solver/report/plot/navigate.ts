/** Zooming and panning, as changes of a frame's ranges. One that doubles cannot show leaves its axis as it is. */
import type { Zoom } from './edit';
import { bottomOf, isDrawable, rightOf, subrange, type Box, type Frame, type Range, type Scale } from './frame';

function between(scale: Scale, from: number, to: number): Range {
  const range = subrange(scale.kind, scale, from, to);
  const whole = [from, to].every((part, i) => part === i);
  return !whole && isDrawable(range, scale.kind) ? range : { min: scale.min, max: scale.max };
}

/** The ranges that this box of pixels shows now. */
export function zoomToBox({ box, x, y }: Frame, target: Box): Zoom {
  const across = (pixel: number): number => (pixel - box.left) / box.width;
  const up = (pixel: number): number => (bottomOf(box) - pixel) / box.height;
  return {
    x: between(x, across(target.left), across(rightOf(target))),
    y: between(y, up(bottomOf(target)), up(target.top)),
  };
}

/** Magnifies each axis by its factor, and keeps the pixel (x, y) in place. */
export function zoomAbout(frame: Frame, x: number, y: number, factorX: number, factorY = factorX): Zoom {
  const { left, top, width, height } = frame.box;
  const [from, to] = [x - (x - left) / factorX, y - (y - top) / factorY];
  return zoomToBox(frame, { left: from, top: to, width: width / factorX, height: height / factorY });
}

/** Moves the picture by these many pixels. */
export function panBy(frame: Frame, dx: number, dy: number): Zoom {
  return zoomToBox(frame, { ...frame.box, left: frame.box.left - dx, top: frame.box.top - dy });
}
