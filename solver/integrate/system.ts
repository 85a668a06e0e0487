import type { Arithmetic, Precision } from '../arithmetic/arithmetic';
import type { Dd } from '../arithmetic/dd';
import { double } from '../arithmetic/double';
import { doubleDouble } from '../arithmetic/double-double';
import { toRows } from '../arithmetic/matrix';
import { setEntry, toEntries, zeros, type Vector } from '../arithmetic/vector';
import { compile, type Compiled, type Field } from '../problem/compile';
import { jacobianEntries, roundingBounds } from '../problem/differentiate';
import type { Model, Problem } from '../problem/problem';

export interface Work {
  evaluations: number;
  jacobians: number;
  factorizations: number;
}

/** A model's equations, y' = rhs(t, y), compiled for one precision. */
export interface System {
  readonly model: Model;
  readonly size: number;
  readonly arithmetic: Arithmetic;
  readonly rhs: Field;
  /** Writes the entries that are not identically zero into a dense matrix. */
  jacobian(precision: Precision): Field;
  /** Times the unit roundoff, how far rounding can move each entry of `rhs`. It is computed in double. */
  noise(): Field;
  /** What the steppers have spent on it so far. */
  readonly work: Work;
}

export const arithmeticOf = (precision: Precision): Arithmetic => (precision === 'double' ? double : doubleDouble);

type Part = 'rhs' | 'jacobian' | 'noise';
const compiled = new WeakMap<Problem, Map<string, Compiled>>();

function compilePart({ graph, variables }: Problem, part: Part, precision: Precision): Compiled {
  const rates = variables.map(({ rate }) => rate);
  if (part !== 'jacobian') return compile(graph, part === 'rhs' ? rates : roundingBounds(graph, rates), precision);
  const entries = jacobianEntries(graph, rates);
  const nodes = entries.map(({ node }) => node);
  const positions = entries.map(({ row, column }) => row * rates.length + column);
  return compile(graph, nodes, precision, positions);
}

function bindPart({ problem, params }: Model, part: Part, precision: Precision): Field {
  const parts = compiled.get(problem) ?? new Map<string, Compiled>();
  const key = `${part} ${precision}`;
  const code = parts.get(key) ?? compilePart(problem, part, precision);
  compiled.set(problem, parts.set(key, code));
  return code(params);
}

/** Each problem is compiled once, however many systems are made of it. */
export function makeSystem(model: Model, precision: Precision): System {
  const jacobians: Partial<Record<Precision, Field>> = {};
  let noise: Field | undefined;
  return {
    model,
    size: model.problem.variables.length,
    arithmetic: arithmeticOf(precision),
    rhs: bindPart(model, 'rhs', precision),
    jacobian: (wanted) => (jacobians[wanted] ??= bindPart(model, 'jacobian', wanted)),
    noise: () => (noise ??= bindPart(model, 'noise', 'double')),
    work: { evaluations: 0, jacobians: 0, factorizations: 0 },
  };
}

/** Typed arrays are slow to allocate, so each system keeps those of `ratesAt` and `jacobianAt`. */
const scratch = new WeakMap<System, { y: Vector; rates: Vector; jacobian?: Vector }>();

function load(system: System, state: readonly Dd[]): { y: Vector; rates: Vector; jacobian?: Vector } {
  let room = scratch.get(system);
  if (!room) scratch.set(system, (room = { y: zeros(system.size), rates: zeros(system.size) }));
  for (let v = 0; v < state.length; v++) setEntry(room.y, v, state[v]);
  return room;
}

/** The right-hand side, for code that is not in a stepper's loop. */
export function ratesAt(system: System, t: Dd, state: readonly Dd[]): Dd[] {
  const { y, rates } = load(system, state);
  system.rhs(t, y, rates);
  return toEntries(rates);
}

export function jacobianAt(system: System, t: Dd, state: readonly Dd[]): Dd[][] {
  const room = load(system, state);
  room.jacobian ??= zeros(system.size ** 2);
  system.jacobian(system.arithmetic.precision)(t, room.y, room.jacobian);
  return toRows(room.jacobian, system.size);
}
