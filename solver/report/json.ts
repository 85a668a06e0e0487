import type { Check, Result, Table, Value } from './result';

/** A result as `slowfold run --json` prints it. */
export interface ResultJson {
  values: Record<string, Value>;
  tables: Record<string, Record<string, (number | null)[]>>;
  checks: Check[];
  warnings: string[];
  failure?: string;
}

function mapValues<From, To>(record: Record<string, From>, change: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value)]));
}

/** JSON has no such numbers, so they are spelled out: `Infinity`, `-Infinity`, `undefined`. */
function valueToJson(value: Value): Value {
  if (typeof value !== 'number' || Number.isFinite(value)) return value;
  return Number.isNaN(value) ? 'undefined' : String(value);
}

function tableToJson(table: Table): Record<string, (number | null)[]> {
  return mapValues(table, (column) => Array.from(column, (cell) => (Number.isFinite(cell) ? cell : null)));
}

function checkToJson({ measured, predicted, ...check }: Check): Check {
  return {
    ...check,
    ...(Number.isFinite(measured) && { measured }),
    ...(Number.isFinite(predicted) && { predicted }),
  };
}

export function resultToJson(result: Result): ResultJson {
  return {
    values: mapValues(result.values, valueToJson),
    tables: mapValues(result.tables, tableToJson),
    checks: result.checks.map(checkToJson),
    warnings: [...result.warnings],
    ...(result.failure !== undefined && { failure: result.failure }),
  };
}
