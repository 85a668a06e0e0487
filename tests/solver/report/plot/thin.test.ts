import { expect, test } from 'vitest';
import type { Curve } from '../../../../solver/report/figure';
import { makeScale, type Frame, type ScaleKind } from '../../../../solver/report/plot/frame';
import { treesOf } from '../../../../solver/report/plot/point-tree';
import { cursorNear } from '../../../../solver/report/plot/readout';
import { traceCurve } from '../../../../solver/report/plot/thin';
import { curve, series } from '../samples';

const N = 1_000_000;
const [WIDTH, HEIGHT] = [600, 400];

function frameOf(
  [x0, x1]: number[],
  [y0, y1]: number[],
  xKind: ScaleKind = 'linear',
  yKind: ScaleKind = 'linear',
): Frame {
  return {
    box: { left: 0, top: 0, width: WIDTH, height: HEIGHT },
    x: makeScale(xKind, { min: x0, max: x1 }, 0, WIDTH),
    y: makeScale(yKind, { min: y0, max: y1 }, HEIGHT, 0),
  };
}

function strokes(layer: Curve, frame: Frame): [number, number][][] {
  const points = traceCurve(treesOf(layer, frame).signal, frame, 1);
  const all: [number, number][][] = [];
  for (let i = 0; i < points.length; i += 2) {
    if (Number.isNaN(points[i])) all.push([]);
    else all[all.length - 1].push([points[i], points[i + 1]]);
  }
  return all;
}

const SPIKES = [1, 31, 32, 333_333, 500_000, 999_000];
const spiky = curve(
  series(N, (i) => 10 ** (-6 + 6 * (i / N) ** 2)),
  series(N, (i) => 0.1 * Math.sin(i)),
);
SPIKES.forEach((i, k) => (spiky.y[i] = (k % 2 ? -1 : 1) * (0.9 - 0.01 * k)));

test.each(['linear', 'log'] as const)('a million uneven points keep their spikes on a %s axis', (kind) => {
  const frame = frameOf([1e-6, 1], [-1, 1], kind);
  const drawn = strokes(spiky, frame).flat();
  expect(drawn.length).toBeLessThan(5 * WIDTH);
  for (const i of SPIKES) {
    const [x, y] = [frame.x.toPixel(spiky.x[i]), frame.y.toPixel(spiky.y[i])];
    const reaches = ([atX, atY]: number[]) => Math.abs(atX - x) <= 1 && (atY - y) * spiky.y[i] <= 0;
    expect(drawn.some(reaches)).toBe(true);
  }
});

test('zoomed in far enough, every point is drawn', () => {
  const frame = frameOf([spiky.x[700_000], spiky.x[700_050]], [-1, 1]);
  const inside = strokes(spiky, frame)[0].filter(([x]) => x >= 0 && x <= WIDTH);
  expect(inside.map(([, y]) => y)).toEqual(Array.from(spiky.y.subarray(700_000, 700_051), frame.y.toPixel));
});

test('the read-out finds a spike among a million points', () => {
  const frame = frameOf([1e-6, 1], [-1, 1], 'log');
  const [x, y] = [frame.x.toPixel(spiky.x[500_000]), frame.y.toPixel(spiky.y[500_000])];
  expect(cursorNear([spiky], frame, x + 5, y - 5, 20)).toEqual({ layer: 0, index: 500_000 });
  expect(cursorNear([spiky], frame, x + 60, y, 20)).toBeUndefined();
});

test('an orbit that goes round a thousand times is thinned, and keeps its one excursion', () => {
  const radius = (i: number) => (i === 876_543 ? 1.4 : 1);
  const orbit = curve(
    series(N, (i) => radius(i) * Math.cos(i / 159)),
    series(N, (i) => radius(i) * Math.sin(i / 159)),
  );
  const frame = frameOf([-1.5, 1.5], [-1.5, 1.5]);
  const drawn = strokes(orbit, frame).flat();
  const radii = drawn.map(([x, y]) => Math.hypot(frame.x.toValue(x), frame.y.toValue(y)));
  expect(drawn.length).toBeLessThan(10_000);
  expect(Math.min(...radii)).toBeCloseTo(1, 9);
  expect(Math.max(...radii)).toBeCloseTo(1.4, 9);
});

test('NaN, noise and zero on a logarithmic axis break the line, and a lone point is a dot', () => {
  const noise = Uint8Array.from([0, 0, 0, 0, 0, 0, 0, 1, 0, 0]);
  const layer = curve([0, 1, 2, 3, 4, 5, 6, 7, 8, 9], [1, 2, NaN, 3, 0, 4, 5, 6, 7, 8], { noise });
  const frame = frameOf([0, 9], [1, 10], 'linear', 'log');
  const ends = strokes(layer, frame).map((stroke) => stroke.map(([x]) => Math.round(frame.x.toValue(x))));
  expect(ends).toEqual([
    [0, 1],
    [3, 3],
    [5, 6],
    [8, 9],
  ]);
  expect(treesOf(layer, frame).signal.leftOut).toEqual({ x: 0, y: 1 });
});

test('a line between points far outside still crosses the plot where it should', () => {
  const frame = frameOf([1, 1 + 1e-9], [1, 1 + 1e-9]);
  const [[from, to]] = strokes(curve([0, 3], [0, 3]), frame);
  for (const [x, y] of [from, to]) expect(x / WIDTH + y / HEIGHT).toBeCloseTo(1, 4);
  expect(to[0] - from[0]).toBeGreaterThan(WIDTH);
});
