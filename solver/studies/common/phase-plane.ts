/** What phase planes have in common: their axes, nullclines, direction field and the orbits that a user starts. */
import { toVector, zeros } from '../../arithmetic/vector';
import { dd, type Dd } from '../../arithmetic/dd';
import { InputError } from '../../input/errors';
import { didYouMean, excerpt } from '../../input/suggest';
import { stateAt, stateColumn, timeColumn, type Orbit } from '../../integrate/orbit';
import { integrate, startCount } from '../../integrate/prescribed';
import { Reference } from '../../integrate/reference';
import { makeSystem } from '../../integrate/system';
import { sampleReference } from '../../integrate/truth';
import { ON_TIME } from '../../problem/graph';
import type { Model } from '../../problem/problem';
import type { Axis, Layer } from '../../report/figure';
import { timeAt } from '../../steps/grid';
import type { PlaneFields } from '../fields';
import { extent, range } from './collections';
import { zeroContour, type Path } from './contour';
import { variableNames } from './names';
import { readNamed, type ProblemSetup, type Setup } from './setup';

/** A variable's index, or TIME. */
export type Coordinate = number;
export const TIME: Coordinate = -1;
export type Plane = readonly [x: Coordinate, y: Coordinate];
export type Window = readonly [x: readonly [number, number], y: readonly [number, number]];

export const dependsOnTime = ({ problem: { graph, variables } }: Model): boolean =>
  variables.some(({ rate }) => graph.dependence[rate] & ON_TIME);

export const coordinateName = (model: Model, coordinate: Coordinate): string =>
  coordinate === TIME ? 't' : model.problem.variables[coordinate].name;

export const coordinateColumn = (orbit: Orbit, coordinate: Coordinate): Float64Array =>
  coordinate === TIME ? timeColumn(orbit) : stateColumn(orbit, coordinate);

export const project = (orbit: Orbit, [x, y]: Plane): Path => ({
  x: coordinateColumn(orbit, x),
  y: coordinateColumn(orbit, y),
});

/** The plane that the study names, else `usual`. */
export function choosePlane(model: Model, { plane }: PlaneFields, usual: Plane): Plane {
  if (!plane) return usual;
  const names = ['t', ...variableNames(model)];
  const [x, y] = plane.map((name, i) => {
    if (names.includes(name)) return names.indexOf(name) - 1;
    throw new InputError(`the problem has no variable ${excerpt(name)}${didYouMean(name, names)}`, {
      field: `plane[${i}]`,
    });
  });
  if (x === y || y === TIME)
    throw new InputError('expected two different variables, or t and a variable', { field: 'plane' });
  return [x, y];
}

/** A window that holds the paths, with a margin that is this share of their extent. */
export function windowAround(paths: readonly Path[], margin: number): Window {
  const [x, y] = (['x', 'y'] as const).map((key): [number, number] => {
    const [least, greatest] = extent(...paths.map((path) => path[key]));
    const size = Math.max(Math.abs(least), Math.abs(greatest));
    const room = greatest - least > 1e-9 * size ? margin * (greatest - least) : 0.5 * (size || 1);
    return [least - room, greatest + room];
  });
  return [x, y];
}

export function planeAxes(model: Model, plane: Plane, window: Window): { x: Axis; y: Axis } {
  const [x, y] = plane.map((c, i): Axis => ({
    label: coordinateName(model, c),
    scale: 'linear',
    min: window[i][0],
    max: window[i][1],
  }));
  return { x, y };
}

/** Whether the plane holds the whole state, so that the flow has one direction at each of its points. */
const isWhole = (model: Model, [x]: Plane): boolean =>
  x === TIME ? model.problem.variables.length === 1 : model.problem.variables.length === 2 && !dependsOnTime(model);

/** The direction field, and the nullclines of the variables `nullclines`; nothing if the plane is a projection. */
export function flowLayers(model: Model, plane: Plane, window: Window, nullclines: readonly Coordinate[]): Layer[] {
  if (!isWhole(model, plane) || !window.flat().every(Number.isFinite)) return [];
  const { rhs, size } = makeSystem(model, 'double');
  const [state, rates] = [zeros(size), zeros(size)];
  const rate = (coordinate: Coordinate, x: number, y: number): number => {
    if (coordinate === TIME) return 1;
    if (plane[0] !== TIME) state.hi[plane[0]] = x;
    state.hi[plane[1]] = y;
    rhs(plane[0] === TIME ? dd(x) : model.start, state, rates);
    return rates.hi[coordinate];
  };
  const across = (axis: 0 | 1, count: number, inset: number): number[] =>
    range(count).map(
      (i) => window[axis][0] + ((window[axis][1] - window[axis][0]) * (i + inset)) / (count - 1 + 2 * inset),
    );

  const places = across(1, 11, 0.5).flatMap((y) => across(0, 17, 0.5).map((x) => [x, y]));
  const column = (entry: (x: number, y: number) => number): Float64Array =>
    Float64Array.from(places, ([x, y]) => entry(x, y));
  const background = { shared: true, backdrop: true } as const;
  const [dx, dy] = plane.map((coordinate) => column((x, y) => rate(coordinate, x, y)));
  const curves = nullclines.map((coordinate, i): Layer => ({
    type: 'curve',
    name: `${coordinateName(model, coordinate)}′ = 0`,
    ...zeroContour((x, y) => rate(coordinate, x, y), across(0, 61, 0), across(1, 61, 0)),
    ...background,
    color: 'guide',
    line: i ? 'dashed' : 'dotted',
  }));
  return [
    { type: 'arrows', x: column((x) => x), y: column((_, y) => y), dx, dy, ...background, color: 'guide' },
    ...curves.filter((layer) => layer.type === 'curve' && layer.x.length > 0),
  ];
}

/** The exact flow from a state, closely enough to draw, with points wherever it bends. */
export function drawFlow(model: Model, start: Dd, state: readonly Dd[], end: Dd): Orbit {
  const reference = new Reference(model, start, state, 1e-7);
  reference.extendTo(end);
  const parts = Math.max(1, Math.min(8, Math.floor(600 / reference.knots.length)));
  const times = reference.knots.flatMap(({ t }, k, knots) =>
    k ? range(parts).map((i) => t.sub(t.sub(knots[k - 1].t).mul((parts - 1 - i) / parts))) : [t],
  );
  return sampleReference(reference, toVector(times));
}

export interface ExploredOrbit {
  readonly flow: Orbit;
  /** The method's orbit from the same state. */
  readonly steps?: Orbit;
}

/** The study's further orbits. A variable that one leaves out starts as the problem's does. */
export function exploreOrbits(setup: ProblemSetup | Setup, study: PlaneFields): ExploredOrbit[] {
  const { model, initial, warnings } = setup;
  return (study.orbits ?? []).map((given, i) => {
    const [t, ...values] = readNamed(model, given, `orbits[${i}]`, ['t', ...variableNames(model)]);
    const state = values.map((value, v) => value ?? initial[v]);
    const warn = (orbit: Orbit): Orbit => {
      if (orbit.failure) warnings.push(`Orbit ${i + 1} stops early: ${orbit.failure}.`);
      return orbit;
    };
    if (!('grid' in setup)) return { flow: warn(drawFlow(model, t ?? model.start, state, model.end)) };

    // One that starts later takes the steps from the grid time before it on.
    const { grid, method, system } = setup;
    const passed = t ? grid.times.hi.filter((time) => time <= t.hi).length : 0;
    const first = Math.max(0, Math.min(grid.count, passed) - 1);
    const times = { hi: grid.times.hi.subarray(first), lo: grid.times.lo.subarray(first) };
    const k = Math.min(startCount(method), grid.count - first + 1);
    const early = { hi: times.hi.subarray(0, k), lo: times.lo.subarray(0, k) };
    const starts = sampleReference(new Reference(model, timeAt(grid, first), state, 1e-16), early);
    const flow = drawFlow(model, timeAt(grid, first), state, timeAt(grid, grid.count));
    if (starts.failure) return { flow: warn(flow) };
    const { orbit } = integrate(
      system,
      method,
      { count: grid.count - first, times },
      range(k).map((row) => stateAt(starts, row)),
    );
    return { flow: warn(flow), steps: warn(orbit) };
  });
}

export const flowLayer = (flow: Orbit, plane: Plane): Layer => ({
  type: 'curve',
  name: 'exact flow',
  ...project(flow, plane),
  color: 2,
  weight: 'thin',
  shared: true,
});

export const stepsLayer = (steps: Orbit, plane: Plane, name: string): Layer => ({
  type: 'curve',
  name,
  ...project(steps, plane),
  color: 1,
  weight: 'thin',
  markers: true,
});

export const orbitLayers = (orbits: readonly ExploredOrbit[], plane: Plane, name: string): Layer[] =>
  orbits.flatMap(({ flow, steps }) => [flowLayer(flow, plane), ...(steps ? [stepsLayer(steps, plane, name)] : [])]);
