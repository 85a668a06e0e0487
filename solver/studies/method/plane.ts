/** What the figures in the complex plane have in common. */
import { modulus, type Complex } from '../../methods/analysis/roots';
import type { Axis, Color, Figure, Layer } from '../../report/figure';
import type { Path } from '../common/contour';
import { pathOf, traceSet } from './outline';

export const AXES: readonly Layer[] = (['x', 'y'] as const).map((axis) => ({
  type: 'rule',
  axis,
  at: [0],
  line: 'dotted',
  shared: true,
  backdrop: true,
}));

export function marks(name: string, points: readonly Complex[], color: Color): Layer[] {
  return points.length > 0 ? [{ type: 'curve', name, ...pathOf(points), line: 'none', color }] : [];
}

export function shaded(name: string, { area, boundary }: { area: Path; boundary: Path }, color: Color): Layer[] {
  return [
    { type: 'region', name, ...area, color, backdrop: true },
    { type: 'curve', name, ...boundary, color, backdrop: true },
  ];
}

/** Axes that show the origin and the points, with some room around them. */
export function viewOf(points: readonly Complex[], letter = 'z'): Pick<Figure, 'x' | 'y' | 'equalAspect'> {
  const room = 0.18 * points.reduce((most, z) => Math.max(most, modulus(z)), 0) || 1;
  const axis = (part: keyof Complex, label: string): Axis => ({
    label: `${label} ${letter}`,
    scale: 'linear',
    min: points.reduce((least, z) => Math.min(least, z[part]), 0) - room,
    max: points.reduce((most, z) => Math.max(most, z[part]), 0) + room,
  });
  return { x: axis('re', 'Re'), y: axis('im', 'Im'), equalAspect: true };
}

export const square = (half: number): Complex[] => [-half, half].map((x) => ({ re: x, im: x }));

export const REGION_NAME = 'stable';
/** The mesh is fine within `scale` of the origin, and reaches 200 times as far for those who zoom out. */
const STRETCH = 6;

/** `scale` is about the size of the region's features. */
export function stabilityRegion(
  label: string,
  isStable: (z: Complex) => boolean,
  scale: number,
  extras: readonly Layer[],
): Figure {
  const along = (u: number): number => (scale / 2) * Math.sinh(STRETCH * (2 * u - 1));
  // An even number of columns keeps the mesh off the imaginary axis, which is the boundary for a symmetric method.
  const traced = traceSet(isStable, { columns: 220, rows: 221, at: (u, v) => ({ re: along(u), im: along(v) }) });
  const outline = Array.from(traced.boundary.x, (re, i) => ({ re, im: traced.boundary.y[i] })).filter(
    (z) => !Number.isNaN(z.re),
  );
  const isBounded = outline.length > 0 && outline.every((z) => modulus(z) < 30 * scale);
  return {
    id: 'stability-region',
    title: `Stability region of ${label}`,
    caption: 'For z = hλ in the shaded region, the numerical solutions of u′ = λu stay bounded.',
    ...viewOf(isBounded ? outline : square(scale)),
    layers: [...AXES, ...shaded(REGION_NAME, traced, 0), ...extras],
  };
}

/** `factor` is what one step multiplies a solution of u′ = λu by, in size, at z = hλ. */
export function dampingFigure(name: string, factor: (z: number) => number, limit: number, symbol: string): Figure {
  const x = Float64Array.from({ length: 601 }, (_, i) => 10 ** (i / 100 - 2));
  const y = x.map((size) => factor(-size));
  const label = `${symbol} (stiff limit)`;
  return {
    id: 'damping',
    title: 'Damping along the negative axis',
    caption: 'A stiff component has −z = h/ε far to the right, and shrinks by this factor with each step.',
    x: { label: '−z = −hλ', scale: 'log' },
    y: { label: 'factor per step', scale: 'linear', min: 0, max: Math.min(1.1 * Math.max(1, ...y), 3) },
    layers: [
      {
        type: 'curve',
        name: 'exact, e^{z}',
        x,
        y: x.map((v) => Math.exp(-v)),
        color: 'ink',
        line: 'dashed',
        shared: true,
      },
      { type: 'curve', name, x, y, color: 0 },
      ...(limit > 0 && limit < Infinity ? [{ type: 'rule', axis: 'y', at: [limit], label } as const] : []),
    ],
  };
}
