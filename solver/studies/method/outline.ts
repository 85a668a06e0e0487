/** Traces a set in the complex plane from a test of membership: marching squares, with each crossing bisected. */
import type { Complex } from '../../methods/analysis/roots';
import type { Path } from '../common/contour';

/** A grid of `columns` by `rows` points, laid over the plane by a function of the unit square. */
export interface Mesh {
  readonly columns: number;
  readonly rows: number;
  readonly at: (u: number, v: number) => Complex;
}

export const GAP: Complex = { re: NaN, im: NaN };
const BISECTIONS = 16;

export function pathOf(points: readonly Complex[]): Path {
  return { x: Float64Array.from(points, ({ re }) => re), y: Float64Array.from(points, ({ im }) => im) };
}

/** A cell's edges, anticlockwise from its lower left corner. */
const DIRECTIONS = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
] as const;

/** `area` has closed rings; `boundary` leaves out what only follows the mesh's rim. */
export function traceSet(contains: (z: Complex) => boolean, mesh: Mesh): { area: Path; boundary: Path } {
  const { columns, rows } = mesh;
  const point = (i: number, j: number): Complex => mesh.at(i / (columns - 1), j / (rows - 1));
  const onMesh = (i: number, j: number): boolean => i >= 0 && j >= 0 && i < columns && j < rows;
  const members = new Uint8Array(columns * rows).map((_, n) => +contains(point(n % columns, Math.floor(n / columns))));
  const isIn = (i: number, j: number): boolean => onMesh(i, j) && members[j * columns + i] === 1;
  const crossing = (i: number, j: number, di: number, dj: number): Complex => {
    let share = 0.5;
    for (let step = 2; step <= BISECTIONS; step++) {
      share += (contains(point(i + share * di, j + share * dj)) ? 1 : -1) / 2 ** step;
    }
    return point(i + share * di, j + share * dj);
  };

  const area: Complex[] = [];
  const boundary: Complex[] = [];
  const visited = new Uint8Array(4 * members.length);
  /** Walks along the edges that lead from a member (i, j) in direction d to a point outside. */
  const walk = (i: number, j: number, d: number): void => {
    for (let closed = false; !closed;) {
      const [[di, dj], [ai, aj]] = [DIRECTIONS[d], DIRECTIONS[(d + 1) % 4]];
      const found = onMesh(i + di, j + dj) ? crossing(i, j, di, dj) : undefined;
      area.push(found ?? point(i, j));
      if (found || boundary.at(-1) !== GAP) boundary.push(found ?? GAP);
      closed = visited[4 * (j * columns + i) + d]++ > 0;
      const joinsCorner = (): boolean => isIn(i + ai, j + aj) || contains(point(i + (ai + di) / 2, j + (aj + dj) / 2));
      if (isIn(i + ai + di, j + aj + dj) && joinsCorner()) [i, j, d] = [i + ai + di, j + aj + dj, (d + 3) % 4];
      else if (isIn(i + ai, j + aj)) [i, j] = [i + ai, j + aj];
      else d = (d + 1) % 4;
    }
    area.push(GAP);
    boundary.push(GAP);
  };
  members.forEach((member, n) => {
    const [i, j] = [n % columns, Math.floor(n / columns)];
    if (member && !isIn(i + 1, j) && !visited[4 * n]) walk(i, j, 0);
  });
  return { area: pathOf(area), boundary: pathOf(boundary) };
}
