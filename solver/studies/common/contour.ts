/** Level curves by marching squares. */

export interface Path {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** Strands of points as one path, parted by NaN. */
export function joinStrands(strands: readonly (readonly (readonly [number, number])[])[]): Path {
  const points = strands.flatMap((strand, i) => (i ? [[NaN, NaN] as const, ...strand] : strand));
  return { x: Float64Array.from(points, ([x]) => x), y: Float64Array.from(points, ([, y]) => y) };
}

/** Where f changes sign between two points, unless it does so by a pole or a jump. */
function crossing(f: (x: number, y: number) => number, from: number[], to: number[]): [number, number] | undefined {
  let [a, b] = [from, to];
  const size = Math.max(Math.abs(a[2]), Math.abs(b[2]));
  for (let k = 0; k < 12; k++) {
    const [x, y] = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
    const middle = [x, y, f(x, y)];
    if (middle[2] < 0 === a[2] < 0) a = middle;
    else b = middle;
  }
  return Math.abs(a[2] - b[2]) <= 0.1 * size ? [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2] : undefined;
}

/** The curves on which f is zero, as seen on the grid `xs` × `ys`. */
export function zeroContour(f: (x: number, y: number) => number, xs: readonly number[], ys: readonly number[]): Path {
  const nodes = ys.flatMap((y) => xs.map((x) => [x, y, f(x, y)]));
  const width = xs.length;
  // An edge is twice the index of its first node, plus 1 if it runs upwards.
  const ends = (edge: number): number[][] => [nodes[edge >> 1], nodes[(edge >> 1) + (edge & 1 ? width : 1)]];
  const points = new Map<number, [number, number] | undefined>();
  const isCut = (edge: number): boolean => {
    const [a, b] = ends(edge);
    if (a[2] < 0 === b[2] < 0 || Number.isNaN(a[2] + b[2])) return false;
    if (!points.has(edge)) points.set(edge, crossing(f, a, b));
    return points.get(edge) !== undefined;
  };

  const links = new Map<number, number[]>();
  const link = (a: number, b: number): unknown => links.set(a, [...(links.get(a) ?? []), b]);
  for (let j = 0; j + 1 < ys.length; j++) {
    for (let i = 0; i + 1 < width; i++) {
      const corner = j * width + i;
      const cut = [2 * corner, 2 * (corner + 1) + 1, 2 * (corner + width), 2 * corner + 1].filter(isCut);
      for (let k = 0; k + 1 < cut.length; k += 2) {
        link(cut[k], cut[k + 1]);
        link(cut[k + 1], cut[k]);
      }
    }
  }

  const seen = new Set<number>();
  const strands: [number, number][][] = [];
  // Open curves first, from their ends; what is left are loops.
  for (const [first, neighbours] of [...links].sort((a, b) => a[1].length - b[1].length)) {
    if (seen.has(first)) continue;
    const edges: number[] = [];
    for (
      let edge: number | undefined = first;
      edge !== undefined;
      edge = links.get(edge)?.find((next) => !seen.has(next))
    ) {
      seen.add(edge);
      edges.push(edge);
    }
    if (neighbours.length > 1) edges.push(first);
    strands.push(edges.map((edge) => points.get(edge) ?? [NaN, NaN]));
  }
  return joinStrands(strands);
}
