/** Offsets from the slow manifold, which are too small to see in the phase plane. */
import { dd } from '../../arithmetic/dd';
import { stateAt, timeOf, type Orbit } from '../../integrate/orbit';
import { replaced } from '../../integrate/roots';
import type { Curve, Figure, Layer } from '../../report/figure';
import type { Progress } from '../kind';
import { followBranch, sizeIn, type Point } from '../common/branch';
import { extent, range, spreadIndices } from '../common/collections';
import { figureId } from '../common/names';
import { coordinateName, TIME, type Coordinate } from '../common/phase-plane';
import { slowPointBelow } from '../common/slow-fast';
import { coordinateOf, slowCoordinates } from './phase-figure';
import { gapFloor, gapSize, measureSite, offsetOf, siteAt, type Context, type Measurement, type Site } from './points';

const MOST_FAST = 3;

/** The first slow coordinate if it tells the rows apart; for rows along a solution that turns, the time. */
function abscissaOf({ form }: Context, rows: readonly Measurement[], joined: boolean): Coordinate {
  const [first] = slowCoordinates(form);
  const moves = rows.slice(1).map((row, i) => Math.sign(coordinateOf(row, first) - coordinateOf(rows[i], first)));
  return !joined || (moves[0] !== 0 && moves.every((move) => move === moves[0])) ? first : TIME;
}

export function offsetFigures(context: Context, rows: readonly Measurement[], joined: boolean, run: Orbit): Figure[] {
  const { form, setup } = context;
  const coordinate = abscissaOf(context, rows, joined);
  const x = { label: coordinateName(form.model, coordinate), scale: 'linear' } as const;
  const steps = spreadIndices(run.rows, 120).map((row) => {
    const point = { t: timeOf(run, row), state: stateAt(run, row) };
    return { ...point, exact: slowPointBelow(form, point.t, point.state, { tolerance: setup.system.arithmetic.unit }) };
  });
  const curve = <Row extends Point>(
    name: string,
    of: readonly Row[],
    y: (row: Row) => number,
    style: Partial<Curve>,
  ): Curve => ({
    type: 'curve',
    name,
    x: Float64Array.from(of, (row) => coordinateOf(row, coordinate)),
    y: Float64Array.from(of, y),
    ...(!joined && { line: 'none', markers: true }),
    ...style,
  });
  // Where the two coincide, what is left of their difference is the slow manifold's error.
  const lag = (row: Measurement, v: number): number => {
    const floor =
      10 * Math.max(...(row.exact?.error ?? [])) + setup.system.arithmetic.unit * sizeIn(form.fast, row.state);
    return Math.abs(offsetOf(row.reduced, row, v)) > floor ? offsetOf(row.reduced, row, v) : NaN;
  };
  const hasPoints = (layer: Curve): boolean => layer.y.some(Number.isFinite);

  return form.fast.slice(0, MOST_FAST).flatMap((v): Figure[] => {
    const name = coordinateName(form.model, v);
    const noise = Uint8Array.from(rows, (row) =>
      Number(Math.abs(offsetOf(row.discrete?.state, row, v)) <= gapFloor(row)),
    );
    const reduced = curve('reduced manifold', rows, (row) => lag(row, v), { color: 5, shared: true });
    const discrete = curve('discrete manifold', rows, (row) => offsetOf(row.discrete?.state, row, v), {
      color: 0,
      noise,
    });
    const own = curve('steps', steps, (row) => offsetOf(row.state, row, v), { color: 1, line: 'none', markers: true });
    // Steps still on their way, at the start or in a jump, lie outside the picture.
    const sizes = own.y.filter(Number.isFinite).map(Math.abs).sort();
    const usual = 20 * sizes[Math.floor(0.4 * sizes.length)];
    const [least, greatest] = extent(
      discrete.y.filter((_, i) => !noise[i]),
      own.y.filter((offset) => Math.abs(offset) <= usual),
      [0],
    );
    const room = 0.25 * (greatest - least);
    if (!(room > 0)) return [];
    const fits = reduced.y.some((offset) => offset > least - room && offset < greatest + room);
    const slow: Layer = { type: 'rule', axis: 'y', at: [0], label: 'slow manifold', shared: true };
    const magnified: Figure = {
      id: figureId('magnified', name, v),
      title: `Magnified: offsets of ${name} from the slow manifold`,
      caption:
        "The steps settle on the method's manifold, not on the slow one. On uneven steps that manifold moves with the step size.",
      x,
      y: { label: `${name} − s`, scale: 'linear', min: least - room, max: greatest + room },
      layers: [slow, ...[...(fits ? [reduced] : []), discrete, own].filter(hasPoints)],
    };
    const apart: Figure = {
      id: figureId('gaps', name, v),
      title: `How far the manifolds of ${name} lie apart`,
      caption: 'The method resolves the slow manifold only if its own lies closer to it than the reduced one does.',
      x,
      y: { label: 'distance from the slow manifold', scale: 'log' },
      layers: [reduced, discrete].filter(hasPoints).map((layer) => ({ ...layer, y: layer.y.map(Math.abs) })),
    };
    return hasPoints(discrete) ? [magnified, apart] : [magnified];
  });
}

/** The gap over the first two slow coordinates, in the box that the solution spans. Others are held at its middle. */
export function gapMap(context: Context, along: readonly Site[], progress: Progress): Figure[] {
  const { form, discrete } = context;
  const coordinates = slowCoordinates(form).slice(0, 2);
  if (!discrete || coordinates.length < 2 || along.length === 0) return [];
  const cells = discrete.depth > 30 ? 9 : 17;
  const [x, y] = coordinates.map((coordinate) => {
    const [least, greatest] = extent(along.map((site) => coordinateOf(site, coordinate)));
    const room = greatest > least ? 0 : 0.1 * (Math.abs(least) || 1);
    return Float64Array.from(range(cells), (i) => least - room + ((greatest - least + 2 * room) * i) / (cells - 1));
  });
  const middle = along[along.length >> 1];
  const values = new Float64Array(cells * cells);
  for (let j = 0; j < cells; j++) {
    progress(j / cells);
    let last: Site | undefined;
    for (let i = 0; i < cells; i++) {
      const state = replaced(middle.state, [coordinates[0]], [dd(x[i])]);
      const target =
        coordinates[1] === TIME
          ? { t: dd(y[j]), state }
          : { t: middle.t, state: replaced(state, [coordinates[1]], [dd(y[j])]) };
      const next: Point['state'] | undefined = last?.reached ? followBranch(form.quick, last, target) : undefined;
      last = next ? { t: target.t, state: next, reached: true } : siteAt(form, along, target);
      const row = measureSite(context, last);
      values[j * cells + i] = gapSize(form, row) > gapFloor(row) ? gapSize(form, row) : NaN;
    }
  }
  if (!values.some(Number.isFinite)) return [];
  const [pathX, pathY] = coordinates.map((coordinate) =>
    Float64Array.from(along, (site) => coordinateOf(site, coordinate)),
  );
  const [labelX, labelY] = coordinates.map((coordinate) => coordinateName(form.model, coordinate));
  return [
    {
      id: 'gap-map',
      title: 'The gap over the slow variables',
      caption: 'The largest gap of any fast variable. Blank cells are past a fold, or at the rounding floor.',
      x: { label: labelX, scale: 'linear' },
      y: { label: labelY, scale: 'linear' },
      layers: [
        { type: 'heatmap', x, y, values, label: '|σ − s|', scale: 'log' },
        { type: 'curve', name: 'solution', x: pathX, y: pathY, color: 'ink', shared: true },
      ],
    },
  ];
}
