/** What columns, figures and labels are called. */
import type { Model } from '../../problem/problem';
import type { Table } from '../../report/result';
import { extent, range } from './collections';

export const displayName = (param: string): string => (param === 'eps' ? 'ε' : param);

export const variableNames = (model: Model): string[] => model.problem.variables.map(({ name }) => name);

/** The columns `prefix.v` for the variables `indices`, by default all. */
export function columnsFor(
  model: Model,
  prefix: string,
  column: (variable: number, position: number) => Float64Array,
  indices: readonly number[] = range(model.problem.variables.length),
): Table {
  return Object.fromEntries(indices.map((v, i) => [`${prefix}.${model.problem.variables[v].name}`, column(v, i)]));
}

/** A figure's id from a user's name, or from its index where the name has other than ASCII letters and digits. */
export const figureId = (stem: string, name: string, index: number): string =>
  `${stem}.${/^[a-z0-9.]{1,40}$/i.test(name) ? name : index + 1}`;

/** Logarithmic for positive values that span two decades. */
export function suitableScale(values: ArrayLike<number>): 'linear' | 'log' {
  const [least, greatest] = extent(values);
  return least > 0 && greatest >= 99 * least ? 'log' : 'linear';
}
