import { stateColumn, timeColumn, type Orbit } from '../../integrate/orbit';
import type { Model } from '../../problem/problem';
import type { Curve, Figure, Layer } from '../../report/figure';
import { spreadIndices } from '../shared/collections';
import { noiseMarks, type Errors } from '../shared/errors';
import { variableNames } from '../shared/names';
import * as phase from '../shared/phase-plane';
import { timeAxis, valueScale } from './axes';

const MOST_CURVES = 8;
/** More steps than this would bury a smooth curve under their markers. */
const MOST_MARKED = 30;

/** Curves for each variable, or for a selection where they are many. */
function variableCurves(model: Model, curves: (variable: number) => Omit<Curve, 'type'>[]) {
  const names = variableNames(model);
  const drawn = spreadIndices(names.length, MOST_CURVES);
  const layers = drawn.flatMap((v, color) =>
    curves(v).map((curve): Layer => ({ type: 'curve', name: names[v], color, ...curve })),
  );
  const note =
    drawn.length < names.length
      ? `${drawn.length} of the ${names.length} variables are drawn; the table holds all.`
      : '';
  return { layers, note };
}

/** With a `smooth` orbit, that gives the lines and the rows give the markers. */
export function solutionFigure(model: Model, orbit: Orbit, smooth?: Orbit): Figure {
  const [x, between] = [timeColumn(orbit), smooth && timeColumn(smooth)];
  const { layers, note } = variableCurves(model, (v) => {
    const steps = { x, y: stateColumn(orbit, v), markers: true };
    if (!smooth || !between) return [steps];
    const line = { x: between, y: stateColumn(smooth, v) };
    return orbit.rows <= MOST_MARKED ? [line, { ...steps, line: 'none' }] : [line];
  });
  return {
    id: 'solution',
    title: 'Solution',
    caption: note || undefined,
    x: timeAxis(orbit),
    y: { label: orbit.size === 1 ? variableNames(model)[0] : 'value', ...valueScale(orbit) },
    layers,
  };
}

export function errorFigure(model: Model, orbit: Orbit, { error, floor }: Errors): Figure {
  const x = timeColumn(orbit);
  const { layers, note } = variableCurves(model, (v) => [
    { x, y: error[v].map(Math.abs), markers: true, noise: noiseMarks(error[v], floor[v]) },
  ]);
  return {
    id: 'error',
    title: 'Global error',
    caption: `Hollow points are at the rounding floor or the reference's own error. ${note}`.trim(),
    x: timeAxis(orbit),
    y: { label: '|error|', scale: 'log' },
    layers,
  };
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
  const axes = phase.planeAxes(model, plane, window);
  const nullclines = plane.filter((coordinate) => coordinate !== phase.TIME);
  const steps = phase.stepsLayer(orbit, plane, 'steps') as Curve;
  const own: Curve[] = smooth
    ? [
        { ...steps, ...phase.project(smooth, plane), markers: false },
        { ...steps, line: 'none' },
      ]
    : [steps];
  return {
    id: 'phase-plane',
    title: 'Phase plane',
    ...axes,
    phasePlane: { x: axes.x.label, y: axes.y.label },
    layers: [
      ...phase.flowLayers(model, plane, window, nullclines),
      ...phase.orbitLayers(orbits, plane, 'steps'),
      ...own,
    ],
  };
}
