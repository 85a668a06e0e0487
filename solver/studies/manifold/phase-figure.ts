import type { Orbit } from '../../integrate/orbit';
import type { Curve, Figure, Layer } from '../../report/figure';
import { distanceIn, type Point } from '../common/branch';
import { spreadIndices } from '../common/collections';
import { joinStrands, type Path } from '../common/contour';
import * as phase from '../common/phase-plane';
import { slowPoint, type SlowFast } from '../common/slow-fast';
import { traceBranches, type BranchPoint } from './branches';
import type { Context, Measurement, Site } from './points';

export interface Scene {
  readonly plane: phase.Plane;
  readonly run: Orbit;
  /** The exact flow from the run's start. */
  readonly flow: Orbit;
  readonly orbits: readonly phase.ExploredOrbit[];
  readonly along: readonly Site[];
  readonly rows: readonly Measurement[];
  /** Whether the rows lie along the solution, and may be joined by lines. */
  readonly joined: boolean;
  readonly shadow: readonly Point[];
}

/** The slow variables, and t if the equations hold it or there is nothing else. */
export const slowCoordinates = ({ model, slow }: SlowFast): phase.Coordinate[] =>
  phase.dependsOnTime(model) || slow.length === 0 ? [...slow, phase.TIME] : [...slow];

export const coordinateOf = ({ t, state }: Point, coordinate: phase.Coordinate): number =>
  (coordinate === phase.TIME ? t : state[coordinate]).hi;

function pathOf(strands: readonly (readonly (Point | undefined)[])[], [x, y]: phase.Plane): Path {
  return joinStrands(
    strands.map((strand) =>
      strand.map((point) => (point ? [coordinateOf(point, x), coordinateOf(point, y)] : [NaN, NaN])),
    ),
  );
}

/** The parts of the curves that attract, or that do not. Each reaches to the first point of the next. */
const partsOf = (curves: readonly BranchPoint[][], attracts: boolean): (Point | undefined)[][] =>
  curves.map((curve) =>
    curve.map((point, i) => (point.attracts === attracts || curve[i - 1]?.attracts === attracts ? point : undefined)),
  );

/** Points along the solution, parted where it jumps to another branch. */
function strandsOf(path: Path, window: phase.Window): Path {
  const jumps = (i: number): boolean =>
    i > 0 && Math.abs(path.y[i] - path.y[i - 1]) > 0.25 * (window[1][1] - window[1][0]);
  const spliced = (column: Float64Array): Float64Array =>
    Float64Array.from([...column].flatMap((value, i) => (jumps(i) ? [NaN, value] : value)));
  return { x: spliced(path.x), y: spliced(path.y) };
}

function manifoldLayers({ form }: Context, scene: Scene, window: phase.Window): { layers: Layer[]; whole: boolean } {
  const { plane, rows, joined } = scene;
  const reached = scene.along.filter((site) => site.reached);
  const coordinates = slowCoordinates(form);
  const whole =
    reached.length > 0 && coordinates.length === 1 && coordinates[0] === plane[0] && form.fast.includes(plane[1]);
  const ofRows = (state: (row: Measurement) => Point['state'] | undefined): Path & Partial<Curve> => {
    const path = pathOf([rows.map((row) => state(row) && { t: row.t, state: state(row) ?? [] })], plane);
    return joined ? strandsOf(path, window) : { ...path, line: 'none', markers: true };
  };
  const background = { type: 'curve', shared: true, backdrop: true } as const;
  const reduced = { ...background, name: 'reduced manifold', color: 5, weight: 'thick' } as const;
  const slow = { ...background, name: 'slow manifold', color: 'ink', weight: 'thin' } as const;
  const discrete: Layer = {
    type: 'curve',
    name: 'discrete manifold',
    color: 0,
    line: 'dashed',
    ...ofRows((row) => row.discrete?.state),
  };
  if (!whole)
    return {
      whole,
      layers: [
        { ...reduced, ...ofRows((row) => row.reduced) },
        { ...slow, ...ofRows((row) => row.exact?.state) },
        discrete,
      ],
    };

  const curves = traceBranches(
    form.reduced,
    plane,
    window,
    spreadIndices(reached.length, 8).map((i) => reached[i]),
  );
  const height = window[1][1] - window[1][0];
  // Near a fold the problem defines no slow manifold, and the curve stops.
  const onSlowManifold = (point: BranchPoint): Point | undefined => {
    const jet = point.attracts ? slowPoint(form, point.t, point.state, { tolerance: 1e-4 }) : undefined;
    const isSharp =
      jet && Math.max(...jet.error) < 0.003 * height && distanceIn(form.fast, jet.state, point.state) < height;
    return isSharp ? { t: point.t, state: jet.state } : undefined;
  };
  const layers: Layer[] = [
    { ...reduced, ...pathOf(partsOf(curves, true), plane) },
    {
      ...background,
      name: 'repelling branch',
      color: 5,
      line: 'dashed',
      ...pathOf(partsOf(curves, false), plane),
    },
    {
      ...slow,
      ...pathOf(
        curves.map((curve) => curve.map(onSlowManifold)),
        plane,
      ),
    },
    discrete,
  ];
  return { whole, layers };
}

export function phaseFigure(context: Context, scene: Scene): Figure {
  const { model, slow } = context.form;
  const { plane, run, flow, orbits, rows, shadow } = scene;
  const measured = pathOf([rows.map(({ t, exact }) => exact && { t, state: exact.state })], plane);
  const flows = [flow, ...orbits.map((orbit) => orbit.flow)].map((orbit) => phase.project(orbit, plane));
  const steps = phase.project(run, plane);
  const near = phase.windowAround([measured, ...flows], 3);
  // A run that blows up must not shrink the picture to a line.
  const kept = (['x', 'y'] as const).map((key, axis) =>
    steps[key].filter((value) => value >= near[axis][0] && value <= near[axis][1]),
  );
  const window = phase.windowAround([measured, ...flows, { x: kept[0], y: kept[1] }], 0.15);
  const { layers, whole } = manifoldLayers(context, scene, window);
  const axes = phase.planeAxes(model, plane, window);
  const drawn: Layer[] = [
    ...phase.flowLayers(model, plane, window, slow),
    ...layers,
    phase.flowLayer(flow, plane),
    {
      type: 'curve',
      name: 'shadowing orbit',
      color: 6,
      line: 'none',
      markers: true,
      muted: true,
      ...pathOf([shadow], plane),
    },
    ...phase.orbitLayers(orbits, plane, 'steps'),
    phase.stepsLayer(run, plane, 'steps'),
  ];
  return {
    id: 'phase-plane',
    title: whole ? 'Phase plane' : 'Phase space, projected',
    caption: `The steps are drawn onto the manifolds, which may be too close to tell apart here.${whole ? '' : ' They are drawn along the solution.'}`,
    ...axes,
    phasePlane: { x: axes.x.label, y: axes.y.label },
    layers: drawn.filter((layer) => layer.type !== 'curve' || layer.y.some(Number.isFinite)),
  };
}
