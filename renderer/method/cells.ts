/** An own method as a grid of cells, each with its own fault. */
import { InputError } from '../../solver/input/errors';
import type { Quantity } from '../../solver/input/quantity';
import { evaluateQuantity } from '../../solver/problem/constant';
import { formatNumber } from '../../solver/report/format';
import { isTableau, resized, sizeOf, type OwnSpec } from './own';

export interface Cell {
  /** In a figure's markup: `a_{12}`. */
  readonly name: string;
  readonly entry: Quantity;
  /** NaN if the entry is at fault. */
  readonly value: number;
  readonly fault?: string;
  /** Where the entry stands in the method. A cell without a place follows from others, and cannot be edited. */
  readonly place?: Place;
}

type Place =
  readonly [key: 'b' | 'c' | 'alpha' | 'beta', index: number] | readonly [key: 'A', row: number, column: number];

function cellOf(name: string, entry: Quantity | undefined, place: Place): Cell {
  if (entry === undefined || entry === '') return { name, entry: '', value: NaN, place, fault: 'it is empty' };
  try {
    return { name, entry, value: evaluateQuantity(entry).hi, place };
  } catch (error) {
    if (error instanceof InputError) return { name, entry, value: NaN, place, fault: error.reason };
    throw error;
  }
}

function rowSum(name: string, row: readonly Cell[]): Cell {
  const value = row.reduce((total, cell) => total + cell.value, 0);
  return { name, value, entry: Number.isNaN(value) ? '' : formatNumber(Number(value.toFixed(12)), 4) };
}

/** A tableau's rows are (c | A) and then (nothing | b); a formula's are α and β, oldest first. */
export function cellsOf(spec: OwnSpec): (Cell | undefined)[][] {
  if (!isTableau(spec)) {
    return (['alpha', 'beta'] as const).map((key) =>
      spec.alpha.map((_, i) => cellOf(`${key === 'alpha' ? 'α' : 'β'}_{${i}}`, spec[key][i], [key, i])),
    );
  }
  const { A, b, c } = spec;
  const comma = A.length > 9 ? ',' : '';
  const stages = A.map((entries, i) => {
    const row = A.map((_, j) => cellOf(`a_{${i + 1}${comma}${j + 1}}`, entries[j], ['A', i, j]));
    return [c ? cellOf(`c_{${i + 1}}`, c[i], ['c', i]) : rowSum(`c_{${i + 1}}`, row), ...row];
  });
  return [...stages, [undefined, ...A.map((_, j) => cellOf(`b_{${j + 1}}`, b[j], ['b', j]))]];
}

/** The method with another entry in one cell. Rows of the wrong length, from a file, are mended on the way. */
export function withEntry(spec: OwnSpec, { place }: Cell, entry: Quantity): OwnSpec {
  const copy = resized(spec, sizeOf(spec)) as Record<string, unknown>;
  if (place?.[0] === 'A') (copy.A as Quantity[][])[place[1]][place[2]] = entry;
  else if (place) (copy[place[0]] as Quantity[])[place[1]] = entry;
  return copy as OwnSpec;
}
