import { stateColumn, timeColumn, type Orbit } from '../../integrate/orbit';
import type { Model } from '../../problem/problem';
import type { Figure, Layer } from '../../report/figure';
import { extent, spreadIndices } from '../shared/collections';
import { noiseMarks, type Errors } from '../shared/errors';
import { variableNames } from '../shared/names';
import * as phase from '../shared/phase-plane';

const MOST_CURVES = 8;

/** A curve for each variable, or for a selection where they are many. */
function variableCurves(model: Model, curve: (variable: number) => Omit<Extract<Layer, { type: 'curve' }>, 'type'>) {
  const names = variableNames(model);
  const drawn = spreadIndices(names.length, MOST_CURVES);
  const layers = drawn.map((v, color): Layer => ({ type: 'curve', name: names[v], color, ...curve(v) }));
  const note =
    drawn.length < names.length
      ? `${drawn.length} of the ${names.length} variables are drawn; the table holds all.`
      : '';
  return { layers, note };
}

export function solutionFigure(model: Model, orbit: Orbit): Figure {
  const x = timeColumn(orbit);
  const { layers, note } = variableCurves(model, (v) => ({ x, y: stateColumn(orbit, v), markers: true }));
  return {
    id: 'solution',
    title: 'Solution',
    caption: note || undefined,
    x: { label: 't', scale: 'linear' },
    y: { label: orbit.size === 1 ? variableNames(model)[0] : 'value', scale: 'linear' },
    layers,
  };
}

export function errorFigure(model: Model, orbit: Orbit, { error, floor }: Errors): Figure {
  const x = timeColumn(orbit);
  const { layers, note } = variableCurves(model, (v) => ({
    x,
    y: error[v].map(Math.abs),
    markers: true,
    noise: noiseMarks(error[v], floor[v]),
  }));
  return {
    id: 'error',
    title: 'Global error',
    caption: `Hollow points are at the rounding floor or the reference's own error. ${note}`.trim(),
    x: { label: 't', scale: 'linear' },
    y: { label: '|error|', scale: 'log' },
    layers,
  };
}

/** Nothing where the steps are even. */
export function stepFigures(orbit: Orbit): Figure[] {
  const times = timeColumn(orbit);
  const steps = times.slice(1).map((t, n) => t - times[n] + (orbit.times.lo[n + 1] - orbit.times.lo[n]));
  const [least, greatest] = extent(steps);
  if (!(greatest > 1.001 * least)) return [];
  const y = { label: 'h', scale: greatest > 30 * least ? 'log' : 'linear' } as const;
  const layers: Layer[] = [{ type: 'curve', x: times.slice(0, -1), y: steps, markers: true }];
  return [{ id: 'steps', title: 'Step sizes', x: { label: 't', scale: 'linear' }, y, layers }];
}

export function phaseFigure(
  model: Model,
  plane: phase.Plane,
  orbit: Orbit,
  orbits: readonly phase.ExploredOrbit[],
): Figure {
  const paths = [orbit, ...orbits.map(({ flow }) => flow)].map((each) => phase.project(each, plane));
  const window = phase.windowAround(paths, 0.12);
  const axes = phase.planeAxes(model, plane, window);
  const nullclines = plane.filter((coordinate) => coordinate !== phase.TIME);
  return {
    id: 'phase-plane',
    title: 'Phase plane',
    ...axes,
    phasePlane: { x: axes.x.label, y: axes.y.label },
    layers: [
      ...phase.flowLayers(model, plane, window, nullclines),
      ...phase.orbitLayers(orbits, plane, 'steps'),
      phase.stepsLayer(orbit, plane, 'steps'),
    ],
  };
}
