import { Dd, sum } from '../arithmetic/dd';
import { InputError, located } from '../input/errors';
import type { Quantity } from '../input/quantity';
import { evaluateQuantity } from '../problem/constant';
import type { Method, Multistep, RungeKutta } from './method';
import { NAMED_METHODS } from './named';
import type { FormulaSpec, MethodSpec, TableauSpec } from './spec';

/** Beyond this size, the products that decide a method's order and stability overflow. */
const LARGEST = 1e12;
/** Below it, an entry is what rounding left of an expression that is zero. */
const SMALLEST = 1e-30;

function readEntry(entry: Quantity): Dd {
  const value = evaluateQuantity(entry);
  if (Math.abs(value.hi) > LARGEST) throw new InputError('a coefficient must lie between -1e12 and 1e12');
  return Math.abs(value.hi) < SMALLEST ? Dd.ZERO : value;
}

function readRow(entries: readonly Quantity[], length: number, field: string): Dd[] {
  if (entries.length !== length) {
    throw new InputError(`expected ${length} ${length === 1 ? 'entry' : 'entries'}, not ${entries.length}`, { field });
  }
  return entries.map((entry, i) => located({ field: `${field}[${i}]` }, () => readEntry(entry)));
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
  if (beta.every(({ hi }) => hi === 0))
    throw new InputError('the weights must not all be zero', { field: `${field}.beta` });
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
