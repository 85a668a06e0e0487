import { stateAt, type Orbit } from '../../integrate/orbit';
import type { Curve, Figure, Layer } from '../../report/figure';
import { distanceIn } from '../common/branch';
import { extent, range } from '../common/collections';
import { coordinateName } from '../common/phase-plane';
import { clearRows, type Attraction, type Forecast } from './attraction';
import type { Context } from './points';

const STEP_AXIS = { label: 'step n', scale: 'linear', integer: true } as const;

/** A decay from `start` by the given logarithms of factors, cut off where it meets the floor. */
function decay(start: number, logarithms: readonly number[], floor: number): Pick<Curve, 'x' | 'y'> {
  const [x, y] = [[0], [start]];
  for (const [n, logarithm] of logarithms.entries()) {
    const share = logarithm < 0 ? Math.min(1, Math.log(floor / y[n]) / logarithm) : 1;
    if (!(share > 0)) break;
    x.push(n + share);
    y.push(y[n] * Math.exp(share * logarithm));
    if (share < 1) break;
  }
  return { x: Float64Array.from(x), y: Float64Array.from(y) };
}

export function attractionFigure(
  { form, discrete }: Context,
  { distances }: Attraction,
  steps: readonly Forecast[],
): Figure {
  const clear = clearRows(distances);
  // Once the run has arrived only rounding is left, unless it leaves the manifold again.
  const leavesAgain = distances.slice(clear + 3).some(({ size, floor }) => size > 100 * floor);
  const shown = leavesAgain ? distances : distances.slice(0, Math.max(8, Math.ceil(1.3 * clear) + 1));
  const [floor] = extent(shown.map((row) => row.floor || row.size / 10).filter((value) => value > 0));
  const guide = (name: string, logarithm: (step: Forecast) => number, style: Partial<Curve>): Layer[] =>
    clear > 0
      ? [
          {
            type: 'curve',
            name,
            ...decay(shown[0].size, steps.slice(0, shown.length - 1).map(logarithm), floor),
            ...style,
          },
        ]
      : [];
  const isNoise = shown.map(({ size, floor: own }) => Number(size <= own));

  return {
    id: 'attraction',
    title: discrete ? "Distance to the method's manifold" : 'Distance to the manifold',
    caption: discrete
      ? 'Each step multiplies the distance by about |R(hλ)|, with λ the fast eigenvalue; as ε/h shrinks, that tends to |R(∞)|.'
      : 'A method with no attractive manifold of its own is held against the slow one: it does not forget a start off it.',
    x: STEP_AXIS,
    y: {
      label: form.fast.length > 1 ? 'distance' : `distance in ${coordinateName(form.model, form.fast[0])}`,
      scale: 'log',
    },
    layers: [
      ...(isNoise.some(Boolean)
        ? [{ type: 'band', axis: 'y', to: floor, label: 'rounding floor', shared: true } as const]
        : []),
      {
        type: 'curve',
        name: 'measured',
        x: Float64Array.from(shown, ({ step }) => step),
        // A distance of exactly zero is rounding too.
        y: Float64Array.from(shown, ({ size, floor: own }) => (size === 0 ? own / 10 : size)),
        noise: Uint8Array.from(isNoise),
        markers: true,
        color: 1,
      },
      ...guide('predicted, ∏|R(hλ)|', ({ factor }) => Math.log(factor), { color: 'ink', line: 'dashed' }),
      ...(discrete ? guide('exact flow', ({ flow }) => flow, { color: 2, line: 'dotted', shared: true }) : []),
    ],
  };
}

export function shadowFigure({ form }: Context, orbit: Orbit, { distances, shadow }: Attraction): Figure[] {
  // The last point is where the shadow was made to land.
  const rows = range(Math.min(clearRows(distances), shadow.length - 1));
  if (rows.length < 2 || form.slow.length === 0) return [];
  const curve = (group: 'slow' | 'fast', color: number): Layer => {
    const y = Float64Array.from(rows, (row) => distanceIn(form[group], stateAt(orbit, row), shadow[row].state));
    const noise = Uint8Array.from(rows, (row) => Number(y[row] <= distances[row].floor));
    return { type: 'curve', name: `${group} variables`, x: Float64Array.from(rows), y, noise, markers: true, color };
  };
  return [
    {
      id: 'shadow',
      title: 'Distance to the shadowing orbit',
      caption:
        'The run approaches one orbit on the manifold, at one rate in all variables. The slow ones are closer by a factor of about ε.',
      x: STEP_AXIS,
      y: { label: 'distance', scale: 'log' },
      layers: [curve('slow', 0), curve('fast', 1)],
    },
  ];
}
