/** The true solution at given times: the exact one where the problem has it, else the reference. */
import type { Precision } from '../arithmetic/arithmetic';
import { Dd } from '../arithmetic/dd';
import { doubleDouble } from '../arithmetic/double-double';
import { copyInto, getEntry, isFiniteVector, toEntries, toVector, zeros, type Vector } from '../arithmetic/vector';
import { compile } from '../problem/compile';
import type { NodeId } from '../problem/graph';
import type { Model } from '../problem/problem';
import { initialState } from './initial';
import { allocateStates, type Orbit } from './orbit';
import { Reference, type Knot } from './reference';
import { formatDigits } from './words';

export interface Truth extends Orbit {
  readonly source: 'exact' | 'reference';
  /** A bound on the error of each entry of `states`. */
  readonly error: Float64Array;
}

/** The reference's tolerance for runs in each precision. */
export const REFERENCE_TOLERANCE: Record<Precision, number> = { double: 1e-18, 'double-double': 1e-27 };
const DEGREE = 16;

function exactSolution(model: Model, exact: readonly NodeId[], times: Vector): Truth {
  const size = exact.length;
  const field = compile(model.problem.graph, exact, 'double-double')(model.params);
  const states = allocateStates(times.hi.length, size);
  const y = zeros(size);
  let rows = 0;
  for (; rows < times.hi.length; rows++) {
    field(getEntry(times, rows), y, y);
    if (!isFiniteVector(y)) break;
    copyInto(states, y, rows * size);
  }
  const failure =
    rows < times.hi.length ? `the exact solution is not finite at t = ${formatDigits(times.hi[rows])}` : undefined;
  return {
    rows,
    size,
    times,
    states,
    failure,
    source: 'exact',
    error: states.hi.map((value) => 2 ** -102 * Math.abs(value)),
  };
}

/** A polynomial through states that the reference steps to from `knot`, if it meets the tolerance between them. */
function interpolant(reference: Reference, knot: Knot, from: Dd, to: Dd): ((t: Dd) => Vector) | undefined {
  const width = to.sub(from);
  const place = (share: number): Dd => from.add(width.mul(share));
  const shares = Array.from({ length: DEGREE + 1 }, (_, i) => (1 - Math.cos((Math.PI * i) / DEGREE)) / 2);
  const values = shares.map((share) => reference.stepFrom(knot, place(share)));
  if (!values.every((value) => value !== undefined)) return undefined;
  const differences = values.map((value) => toVector(toEntries(value)));
  for (let order = 1; order <= DEGREE; order++) {
    for (let i = DEGREE; i >= order; i--) {
      doubleDouble.subtract(differences[i], differences[i - 1], differences[i]);
      doubleDouble.scale(Dd.ONE.div(new Dd(shares[i], 0).sub(shares[i - order])), differences[i], differences[i]);
    }
  }
  const out = zeros(knot.y.hi.length);
  const evaluate = (t: Dd): Vector => {
    const share = t.sub(from).div(width);
    copyInto(out, differences[DEGREE]);
    for (let i = DEGREE - 1; i >= 0; i--) {
      doubleDouble.scale(share.sub(shares[i]), out, out);
      doubleDouble.add(out, differences[i], out);
    }
    return out;
  };
  const probe = reference.stepFrom(knot, place(0.45));
  return probe && reference.excess(probe, evaluate(place(0.45))) <= 0.1 ? evaluate : undefined;
}

/** The reference's states at increasing times, none before its start. */
export function sampleReference(reference: Reference, times: Vector, progress?: (done: number) => void): Truth {
  const count = times.hi.length;
  const size = reference.last.y.hi.length;
  const states = allocateStates(count, size);
  const error = new Float64Array(count * size);
  reference.extendTo(getEntry(times, count - 1), (done) => progress?.(0.8 * done));
  const { knots } = reference;

  let rows = 0;
  for (let k = 0; k < knots.length && rows < count; k++) {
    const [knot, next] = [knots[k], knots[k + 1]];
    const belongs = (t: Dd): boolean => (next ? t.compare(next.t) < 0 : t.compare(knot.t) <= 0);
    let end = rows;
    while (end < count && belongs(getEntry(times, end))) end++;
    const many = end - rows > 2 * DEGREE;
    const fitted = many ? interpolant(reference, knot, getEntry(times, rows), getEntry(times, end - 1)) : undefined;
    const bound = knot.error.map((own, i) => Math.max(own, next?.error[i] ?? 0));
    for (; rows < end; rows++) {
      const t = getEntry(times, rows);
      const atKnot = t.compare(knot.t) === 0;
      const y = fitted && !atKnot ? fitted(t) : reference.stepFrom(knot, t);
      if (!y) break;
      copyInto(states, y, rows * size);
      error.set(atKnot ? knot.error : bound, rows * size);
    }
    if (rows < end) break;
    if (k % 32 === 0) progress?.(0.8 + (0.2 * rows) / count);
  }
  const failure =
    rows < count
      ? (reference.failure ?? `the reference solution cannot reach t = ${formatDigits(times.hi[rows])}`)
      : undefined;
  return { rows, size, times, states, failure, source: 'reference', error };
}

const references = new WeakMap<Model, Partial<Record<Precision, Reference>>>();

/** The reference through the model's own initial state. It is kept with the model, and grows as it is asked for. */
export function referenceOf(model: Model, precision: Precision): Reference {
  const known = references.get(model) ?? {};
  references.set(model, known);
  return (known[precision] ??= new Reference(
    model,
    model.start,
    initialState(model).state,
    REFERENCE_TOLERANCE[precision],
  ));
}

/** `precision` is that of the run that it is to be held against. */
export function trueSolution(
  model: Model,
  times: Vector,
  precision: Precision,
  progress?: (done: number) => void,
): Truth {
  const { exact } = model.problem;
  return exact ? exactSolution(model, exact, times) : sampleReference(referenceOf(model, precision), times, progress);
}
