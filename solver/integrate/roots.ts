/** States at which chosen variables, the fast ones, are at rest while the others are held. */
import { dd, type Dd } from '../arithmetic/dd';
import {
  linearSolver,
  rounded,
  rowSumNorm,
  spectralAbscissa,
  spectralRadius,
  submatrix,
  transpose,
} from '../arithmetic/matrix';
import { jacobianAt, ratesAt, type System } from './system';

type State = readonly Dd[];

const largest = (entries: readonly Dd[]): number => entries.reduce((most, { hi }) => Math.max(most, Math.abs(hi)), 0);

/** The state with `changes` added to the variables `indices`. */
export function shifted(state: State, indices: readonly number[], changes: readonly Dd[]): Dd[] {
  const result = [...state];
  indices.forEach((index, i) => (result[index] = result[index].add(changes[i])));
  return result;
}

/** The state with `values` in place of the variables `indices`. */
export function replaced(state: State, indices: readonly number[], values: readonly Dd[]): Dd[] {
  const result = [...state];
  indices.forEach((index, i) => (result[index] = values[i]));
  return result;
}

export const pick = <T>(entries: readonly T[], indices: readonly number[]): T[] => indices.map((i) => entries[i]);

export class FastEquation {
  constructor(
    readonly system: System,
    readonly fast: readonly number[],
  ) {}

  rates(t: Dd, state: State): Dd[] {
    return pick(ratesAt(this.system, t, state), this.fast);
  }

  /** The fast rates' derivative by the fast variables. */
  block(t: Dd, state: State): Dd[][] {
    return submatrix(jacobianAt(this.system, t, state), this.fast, this.fast);
  }

  /** The largest real part of an eigenvalue of the block: negative where a root attracts. */
  abscissa(t: Dd, state: State): number {
    return spectralAbscissa(rounded(this.block(t, state)));
  }

  /** The root next to `guess`, by Newton's method. Undefined unless each correction is at most `rate` of the last. */
  root(t: Dd, guess: State, rate = 0.45): Dd[] | undefined {
    const { unit } = this.system.arithmetic;
    let state = [...guess];
    let scale = largest(pick(state, this.fast));
    for (let k = 0, before = Infinity; k < 100; k++) {
      const change = linearSolver(this.block(t, state))?.(this.rates(t, state).map((rate) => rate.neg()));
      const size = change ? largest(change) : NaN;
      if (!change || !Number.isFinite(size)) return undefined;
      // Rounding in the rates ends the contraction.
      if (size > rate * before) return size <= Math.sqrt(unit) * 1e-3 * (scale || largest(state)) ? state : undefined;
      state = shifted(state, this.fast, change);
      const reached = largest(pick(state, this.fast));
      if (size <= 4 * unit * reached || size <= unit * unit * scale) return state;
      [before, scale] = [size, Math.max(scale, reached)];
    }
    return undefined;
  }

  /** The same, if the block there is much like that at the guess. This rules out a lucky leap to another branch. */
  nearRoot(t: Dd, guess: State): Dd[] | undefined {
    const root = this.root(t, guess, 0.25);
    const solve = root && linearSolver(this.block(t, guess));
    if (!solve) return undefined;
    const ratio = transpose(transpose(this.block(t, root)).map(solve));
    return spectralRadius(rounded(ratio).map((row, i) => row.map((entry, j) => entry - Number(i === j)))) <= 0.5
      ? root
      : undefined;
  }

  /** The attracting root that the fast flow leads to from `start`, by linearly implicit Euler steps that grow. */
  settle(t: Dd, start: State): Dd[] | undefined {
    let state = [...start];
    let pace = 0.25;
    for (let k = 0; k < 400; k++) {
      const [rates, block] = [this.rates(t, state), this.block(t, state)];
      const [norm, abscissa] = [rowSumNorm(rounded(block)), spectralAbscissa(rounded(block))];
      if (!Number.isFinite(largest(rates) + norm)) return undefined;
      if (abscissa < 0 && (pace > 30 || largest(rates) === 0)) {
        const root = this.nearRoot(t, state);
        if (root && this.abscissa(t, root) < 0) return root;
      }
      if (largest(rates) === 0) return undefined;
      // The shift is one over the step. It keeps the step from running against a flow that repels.
      const size = largest(pick(state, this.fast)) || 1;
      const shift = Math.max((norm || largest(rates) / size) / pace, 2 * abscissa);
      const matrix = block.map((row, i) => row.map((entry, j) => dd(i === j ? shift : 0).sub(entry)));
      const change = linearSolver(matrix)?.(rates);
      const next = change && shifted(state, this.fast, change);
      if (change && next && this.isNearlyLinear(t, next, change, shift)) [state, pace] = [next, 2 * pace];
      else pace = Math.min(pace, (norm || shift * pace) / shift) / 4;
    }
    return undefined;
  }

  /** Whether the rates after an Euler step are about what the linearization promised: shift · change. */
  private isNearlyLinear(t: Dd, next: State, change: readonly Dd[], shift: number): boolean {
    const surprise = this.rates(t, next).map((rate, i) => rate.sub(change[i].mul(shift)));
    const matrix = this.block(t, next).map((row, i) => row.map((entry, j) => dd(i === j ? shift : 0).sub(entry)));
    const further = linearSolver(matrix)?.(surprise);
    const floor = 1e-10 * largest(pick(next, this.fast));
    return further !== undefined && largest(further) <= 0.2 * largest(change) + floor;
  }
}
