import { sum, type Dd } from '../arithmetic/dd';
import { InputError, located } from '../input/errors';
import type { Quantity } from '../input/quantity';
import { evaluateQuantity } from '../problem/constant';
import type { Method, Multistep, RungeKutta } from './method';
import { NAMED_METHODS } from './named';
import type { FormulaSpec, MethodSpec, TableauSpec } from './spec';

function readRow(entries: readonly Quantity[], length: number, field: string): Dd[] {
  if (entries.length !== length) throw new InputError(`expected ${length} entries, not ${entries.length}`, { field });
  return entries.map((entry, i) => located({ field: `${field}[${i}]` }, () => evaluateQuantity(entry)));
}

function readTableau(spec: TableauSpec, field: string): RungeKutta {
  const s = spec.A.length;
  const A = spec.A.map((row, i) => readRow(row, s, `${field}.A[${i}]`));
  const b = readRow(spec.b, s, `${field}.b`);
  const c = spec.c ? readRow(spec.c, s, `${field}.c`) : A.map(sum);
  return { family: 'runge-kutta', label: spec.name || `Own tableau (${s} ${s === 1 ? 'stage' : 'stages'})`, A, b, c };
}

function readFormula(spec: FormulaSpec, field: string): Multistep {
  const k = spec.alpha.length - 1;
  if (k < 1) throw new InputError('a formula needs at least two coefficients', { field: `${field}.alpha` });
  const alpha = readRow(spec.alpha, k + 1, `${field}.alpha`);
  const beta = readRow(spec.beta, k + 1, `${field}.beta`);
  if (alpha[k].hi === 0) {
    throw new InputError('the coefficient of the newest value must not be zero', { field: `${field}.alpha[${k}]` });
  }
  return { family: 'multistep', label: spec.name || `Own ${k}-step formula`, alpha, beta, vary: spec.vary ?? 'alpha' };
}

const stemOf = (name: string): string => name.replace(/-?\d+$/, '');

function unknownMethod(name: string, field: string): InputError {
  const relatives = NAMED_METHODS.filter((entry) => stemOf(entry.name) === stemOf(name.toLowerCase()));
  const families = NAMED_METHODS.map((entry) =>
    entry.label.match(/\(\d|^BDF|^Adams/) ? `${stemOf(entry.name)}-N` : entry.name,
  );
  const offered = relatives.length > 0 ? relatives.map((entry) => entry.name) : [...new Set(families)];
  return new InputError(`there is no method "${name}"; there are ${offered.join(', ')}`, { field });
}

const built = new Map<string, Method>();

/** The method that a study's field stands for. */
export function resolveMethod(spec: MethodSpec, field = 'method'): Method {
  if (typeof spec !== 'string') return 'A' in spec ? readTableau(spec, field) : readFormula(spec, field);
  let method = built.get(spec);
  if (!method) {
    const definition = NAMED_METHODS.find((entry) => entry.name === spec)?.define();
    if (!definition) throw unknownMethod(spec, field);
    method = 'family' in definition ? definition : readTableau(definition, field);
    built.set(spec, method);
  }
  return method;
}
