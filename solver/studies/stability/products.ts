/** Products of the companion matrices of the problem, linearized along its solution (Thalhammer, section 3). */
import { double } from '../../arithmetic/double';
import { getEntry, isFiniteVector, zeros, type Vector } from '../../arithmetic/vector';
import type { Orbit } from '../../integrate/orbit';
import type { Progress } from '../kind';
import { range } from '../common/collections';
import { fitLine } from '../common/orders';
import type { Subject } from './subject';

/**
 * Natural logarithms of the norms of R_n ⋯ R_1, by n, on data in the slow or in the fast variables alone. They are
 * operator norms for the maximum norm. Logarithms, since the norms leave the range of doubles in a long run.
 */
export interface Products {
  readonly slow: Record<'decoupled' | 'partly' | 'coupled', Float64Array>;
  /** Fast data never reach the slow variables of the partly coupled system, so it equals the decoupled one on them. */
  readonly fast: Record<'decoupled' | 'coupled', Float64Array>;
  /** The time at which the Jacobian is not finite, if there is one. The norms are NaN from there on. */
  readonly singularAt?: number;
}

/** Drops the first entry and adds a last one. */
function rotate<T>(list: { [index: number]: T; length: number }, newest: T): void {
  for (let i = 1; i < list.length; i++) list[i - 1] = list[i];
  list[list.length - 1] = newest;
}

/** Unlike `largestMagnitude`, it lets NaN spread. */
function largest(sizes: Float64Array): number {
  let most = 0;
  for (let i = 0; i < sizes.length; i++) most = Math.max(most, sizes[i]);
  return most;
}

/** The method on u′ = A(t)u, where A is the Jacobian less the entries `dropped`. */
class LinearRecurrence {
  /** The last k + 1 matrices A, oldest first. */
  private readonly matrices: Float64Array[];
  private readonly factors: Vector;
  private readonly pivots: Int32Array;
  private readonly rowScales: Float64Array;
  readonly column: Vector;
  private first = 0;
  private h = 0;

  constructor(
    private readonly subject: Subject,
    private readonly dropped: readonly number[],
  ) {
    const { size } = subject.system;
    this.matrices = range(subject.k + 1).map(() => new Float64Array(size * size));
    [this.factors, this.pivots, this.column] = [zeros(size * size), new Int32Array(size), zeros(size)];
    this.rowScales = new Float64Array(size);
  }

  push(jacobian: Float64Array): void {
    const [oldest] = this.matrices;
    oldest.set(jacobian);
    for (const at of this.dropped) oldest[at] = 0;
    rotate(this.matrices, oldest);
  }

  /** Factors α_k − hβ_k A for application n; false if it is singular. */
  prepare(n: number): boolean {
    const { k, coefficients, ratios } = this.subject;
    const [size, matrix, newest] = [this.pivots.length, this.factors.hi, this.matrices[k]];
    this.first = n * (k + 1);
    this.h = ratios.steps[n + k - 1];
    const weight = this.h * coefficients.beta[this.first + k];
    for (let at = 0; at < matrix.length; at++) matrix[at] = -weight * newest[at];
    for (let v = 0; v < size; v++) matrix[v * size + v] += coefficients.alpha[this.first + k];
    this.scaleRows();
    return double.factor(this.factors, this.pivots);
  }

  /** A pivot from a fast row would leak rounding into slow variables that do not depend on the fast ones at all. */
  private scaleRows(): void {
    const { rowScales, factors, subject } = this;
    const size = rowScales.length;
    for (let v = 0; v < size; v++) {
      let most = 0;
      for (let at = v * size; at < (v + 1) * size; at++) most = Math.max(most, Math.abs(factors.hi[at]));
      rowScales[v] = 1 / (most || 1);
    }
    for (const v of subject.fast) rowScales[v] /= 16;
    for (let v = 0; v < size; v++) for (let at = v * size; at < (v + 1) * size; at++) factors.hi[at] *= rowScales[v];
  }

  /** Puts in `column` the value that follows those at `offset` in each of the k blocks. */
  next(blocks: readonly Float64Array[], offset: number): void {
    const { alpha, beta } = this.subject.coefficients;
    const [size, out] = [this.pivots.length, this.column.hi];
    for (let v = 0; v < size; v++) {
      let total = 0;
      for (let i = 0; i < blocks.length; i++) {
        const [block, matrix, weight] = [blocks[i], this.matrices[i], this.h * beta[this.first + i]];
        total -= alpha[this.first + i] * block[offset + v];
        if (weight !== 0) for (let w = 0; w < size; w++) total += weight * matrix[v * size + w] * block[offset + w];
      }
      out[v] = total * this.rowScales[v];
    }
    double.solve(this.factors, this.pivots, this.column);
  }
}

/** The solutions of a recurrence from every unit start in some variables. Block i holds their i-th last values. */
class Product {
  readonly logNorms: Float64Array;
  private readonly blocks: Float64Array[];
  private readonly blockNorms: Float64Array;
  private readonly rowSums: Float64Array;
  private logScale = 0;

  constructor(
    private readonly recurrence: LinearRecurrence,
    variables: readonly number[],
    k: number,
    count: number,
  ) {
    const size = recurrence.column.hi.length;
    this.blocks = range(k).map((i) => {
      const block = new Float64Array(k * variables.length * size);
      variables.forEach((v, j) => (block[(i * variables.length + j) * size + v] = 1));
      return block;
    });
    this.blockNorms = new Float64Array(k).fill(1);
    this.rowSums = new Float64Array(size);
    this.logNorms = new Float64Array(count + 1).fill(NaN);
    if (variables.length > 0) this.logNorms[0] = 0;
  }

  advance(n: number, solvable: boolean): void {
    const { blocks, blockNorms, rowSums, recurrence, logNorms } = this;
    if (!solvable || !Number.isFinite(logNorms[n])) {
      logNorms[n + 1] = Number.isFinite(logNorms[n]) ? Infinity : logNorms[n];
      return;
    }
    const [oldest, size, value] = [blocks[0], rowSums.length, recurrence.column.hi];
    rowSums.fill(0);
    for (let offset = 0; offset < oldest.length; offset += size) {
      recurrence.next(blocks, offset);
      for (let v = 0; v < size; v++) rowSums[v] += Math.abs((oldest[offset + v] = value[v]));
    }
    rotate(blocks, oldest);
    rotate(blockNorms, largest(rowSums));
    const norm = largest(blockNorms);
    logNorms[n + 1] = this.logScale + Math.log(norm);
    if (norm > 1e-50 && norm < 1e50) return;
    this.logScale += Math.log(norm);
    for (const list of [...blocks, blockNorms]) for (let at = 0; at < list.length; at++) list[at] /= norm;
  }
}

/** `solution` has the times of the subject's grid; the products go as far as it does. */
export function companionProducts(subject: Subject, solution: Orbit, progress: Progress): Products {
  const { system, k, slow, fast } = subject;
  const { size } = system;
  const count = Math.max(solution.rows - k, 0);
  const block = (rows: readonly number[], columns: readonly number[]): number[] =>
    rows.flatMap((i) => columns.map((j) => i * size + j));
  const dropped = [[...block(slow, fast), ...block(fast, slow)], block(slow, fast), []];
  const recurrences = dropped.map((entries) => new LinearRecurrence(subject, entries));
  const products = recurrences.map((recurrence, i) =>
    [slow, i === 1 ? [] : fast].map((variables) => new Product(recurrence, variables, k, count)),
  );

  const [field, state, jacobian] = [system.jacobian('double'), zeros(size), zeros(size * size)];
  let singularAt: number | undefined;
  for (let row = 0; row < solution.rows; row++) {
    for (let v = 0; v < size; v++) state.hi[v] = solution.states.hi[row * size + v];
    field(getEntry(solution.times, row), state, jacobian);
    if (!isFiniteVector(jacobian)) {
      singularAt = solution.times.hi[row];
      break;
    }
    recurrences.forEach((recurrence, i) => {
      recurrence.push(jacobian.hi);
      if (row < k) return;
      const solvable = recurrence.prepare(row - k);
      for (const product of products[i]) product.advance(row - k, solvable);
    });
    if (row % 512 === 0 || size > 20) progress(row / solution.rows);
  }
  const [decoupled, partly, coupled] = products.map((pair) => pair.map(({ logNorms }) => logNorms));
  return {
    slow: { decoupled: decoupled[0], partly: partly[0], coupled: coupled[0] },
    fast: { decoupled: decoupled[1], coupled: coupled[1] },
    singularAt,
  };
}

/** Below this, γⁿ no longer shows beside h in any estimate. */
const NEGLIGIBLE = Math.log(1e-12);

/**
 * The γ of ‖product‖ ≈ Cγⁿ, fitted while the product matters, and NaN if the run is too short.
 * The first k − 1 products still hold a starting value, so their norm is at least 1 whatever γ is.
 */
export function decayRate(logNorms: Float64Array, k: number): number {
  const used: number[] = [];
  for (let n = k - 1; n < logNorms.length && Number.isFinite(logNorms[n]); n++) {
    used.push(logNorms[n]);
    if (logNorms[n] < NEGLIGIBLE && used.length > 4 * k) break;
  }
  if (logNorms[k - 1 + used.length] === -Infinity) return 0;
  return used.length > k + 1 ? Math.exp(fitLine(range(used.length), used).slope) : NaN;
}
