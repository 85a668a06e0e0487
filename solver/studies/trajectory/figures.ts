import { largestMagnitude } from '../../arithmetic/vector';
import { stateColumn, timeColumn, type Orbit } from '../../integrate/orbit';
import type { Model } from '../../problem/problem';
import type { Curve, Figure } from '../../report/figure';
import { superscript } from '../../report/format';
import { extent, spreadIndices } from '../common/collections';
import { noiseMarks, type Errors } from '../common/errors';
import { variableNames } from '../common/names';
import * as phase from '../common/phase-plane';
import { motionAxis, timeAxis, valueAxis } from './axes';

const MOST_CURVES = 8;
/** More steps than this would bury a smooth curve under their markers. */
const MOST_MARKED = 30;
/** Errors this far below the largest say nothing, and would squeeze the others together. */
const ERROR_SPAN = 1e-20;

/** All variables, or a selection where they are many. */
function selection({ size }: Orbit): { drawn: number[]; note: string } {
  const drawn = spreadIndices(size, MOST_CURVES);
  const note = drawn.length < size ? `${drawn.length} of the ${size} variables are drawn; the table holds all.` : '';
  return { drawn, note };
}

/** With a `smooth` orbit, that gives the lines and the rows give the markers. */
export function solutionFigure(model: Model, orbit: Orbit, smooth?: Orbit): Figure {
  const names = variableNames(model);
  const { drawn, note } = selection(orbit);
  const columns = drawn.map((v) => stateColumn(orbit, v));
  const { powers, ...scale } = valueAxis(columns);
  const curves = (of: Orbit, style: Partial<Curve>): Curve[] => {
    const x = timeColumn(of);
    return drawn.map((v, color) => {
      const [power, y] = [powers[color], of === orbit ? columns[color] : stateColumn(of, v)];
      if (power === 0) return { type: 'curve', name: names[v], color, x, y, ...style };
      const name = `${names[v]} × 10${superscript(-power)}`;
      return { type: 'curve', name, color, x, y: y.map((value) => value * 10 ** -power), ...style };
    });
  };
  const marked = smooth && orbit.rows <= MOST_MARKED ? curves(orbit, { markers: true, line: 'none' }) : [];
  const rescaled = powers.some(Boolean) ? 'Variables of very different sizes are rescaled, as the legend says. ' : '';
  return {
    id: 'solution',
    title: 'Solution',
    caption: `${rescaled}${note}`.trim() || undefined,
    x: motionAxis(orbit, columns),
    y: { label: orbit.size === 1 ? names[0] : 'value', ...scale },
    layers: smooth ? [...curves(smooth, {}), ...marked] : curves(orbit, { markers: true }),
  };
}

export function errorFigure(model: Model, orbit: Orbit, { error, floor }: Errors): Figure {
  const names = variableNames(model);
  const { drawn, note } = selection(orbit);
  const x = timeColumn(orbit);
  const layers = drawn.map((v, color): Curve => {
    const noise = noiseMarks(error[v], floor[v]);
    return { type: 'curve', name: names[v], color, x, y: error[v].map(Math.abs), markers: true, noise };
  });
  const largest = Math.max(...layers.map(({ y }) => largestMagnitude(y)));
  const stretched = layers.some(({ y, noise }) =>
    y.some((size, row) => noise?.[row] && size > 0 && size < ERROR_SPAN * largest),
  );
  const shown = stretched ? { min: ERROR_SPAN * largest, max: 10 * largest } : {};
  return {
    id: 'error',
    title: 'Global error',
    caption: note || undefined,
    x: timeAxis(orbit),
    y: { label: '|error|', scale: 'log', ...shown },
    layers,
  };
}

function spansDecades(columns: readonly Float64Array[]): boolean {
  const [least, greatest] = extent(...columns);
  return least > 0 && greatest > 1e4 * least;
}

export function phaseFigure(
  model: Model,
  plane: phase.Plane,
  orbit: Orbit,
  orbits: readonly phase.ExploredOrbit[],
  smooth?: Orbit,
): Figure {
  const paths = [smooth ?? orbit, ...orbits.map(({ flow }) => flow)].map((each) => phase.project(each, plane));
  const window = phase.windowAround(paths, 0.12);
  const { x, y } = phase.planeAxes(model, plane, window);
  const nullclines = plane.filter((coordinate) => coordinate !== phase.TIME);
  const flow = phase.flowLayers(model, plane, window, nullclines);
  // The direction field is laid out for linear axes.
  const logarithmic = flow.length === 0 && (['x', 'y'] as const).every((key) => spansDecades(paths.map((p) => p[key])));
  const steps = phase.stepsLayer(orbit, plane, 'steps') as Curve;
  const own: Curve[] = smooth
    ? [
        { ...steps, ...paths[0], markers: false },
        { ...steps, line: 'none' },
      ]
    : [steps];
  return {
    id: 'phase-plane',
    title: 'Phase plane',
    x: logarithmic ? { label: x.label, scale: 'log' } : x,
    y: logarithmic ? { label: y.label, scale: 'log' } : y,
    phasePlane: { x: x.label, y: y.label },
    layers: [...flow, ...phase.orbitLayers(orbits, plane, 'steps'), ...own],
  };
}
