/**
 * Where the LU factors of σI − J can be non-zero when the pivots are diagonal entries, taken in `order`.
 * Each such place is a slot. Rows and columns keep the variables' own numbers.
 */
export interface Pattern {
  readonly size: number;
  readonly order: Int32Array;
  /** Row i has the slots from first[i] to before first[i + 1]: those of L, its diagonal, those of U. */
  readonly first: Int32Array;
  readonly diagonal: Int32Array;
  readonly columns: Int32Array;
  /** The multiplications in one factorization. */
  readonly products: number;
}

/**
 * Diagonal pivots are safe while the terms subtracted from each stay within this multiple of |σ| + |J_ii|.
 * That bounds the diagonal of |L||U|, whatever the units of the variables. Past it, rows are exchanged.
 */
export const MOST_GROWTH = 1e7;

interface Place {
  readonly row: number;
  readonly column: number;
}

/** Markowitz's rule: each pivot is the one that can fill in least. It finds a band however variables are numbered. */
export function eliminate(size: number, entries: readonly Place[]): Pattern {
  const filled = new Uint8Array(size * size);
  const inRow = new Int32Array(size);
  const inColumn = new Int32Array(size);
  const fill = (row: number, column: number): void => {
    if (filled[row * size + column]) return;
    filled[row * size + column] = 1;
    if (row === column) return;
    inRow[row]++;
    inColumn[column]++;
  };
  const left = Array.from({ length: size }, (_, i) => i);
  for (const i of left) fill(i, i);
  for (const { row, column } of entries) fill(row, column);

  const order: number[] = [];
  let products = 0;
  while (left.length > 0) {
    const pivot = left.reduce((best, i) => (inRow[i] * inColumn[i] < inRow[best] * inColumn[best] ? i : best));
    left.splice(left.indexOf(pivot), 1);
    order.push(pivot);
    const rows = left.filter((i) => filled[i * size + pivot]);
    const columns = left.filter((j) => filled[pivot * size + j]);
    for (const i of rows) for (const j of columns) fill(i, j);
    for (const i of rows) inRow[i]--;
    for (const j of columns) inColumn[j]--;
    products += rows.length * (columns.length + 1);
  }

  const rows = order.map((_, i) => order.filter((j) => filled[i * size + j]));
  const first = new Int32Array(size + 1);
  rows.forEach((row, i) => (first[i + 1] = first[i] + row.length));
  const diagonal = Int32Array.from(rows, (row, i) => first[i] + row.indexOf(i));
  return { size, order: Int32Array.from(order), first, diagonal, columns: Int32Array.from(rows.flat()), products };
}

export function slotOf({ first, columns }: Pattern, { row, column }: Place): number {
  return columns.indexOf(column, first[row]);
}
