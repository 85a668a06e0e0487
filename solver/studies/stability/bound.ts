/** The estimate of the global error in Thalhammer's Theorem 4.1, with C = 1 and in the maximum norm. */
import { largestMagnitude } from '../../arithmetic/vector';
import type { Errors } from '../common/errors';
import type { Solution } from './solution';
import type { Subject } from './subject';

/** Columns by grid point. The terms are NaN at the k starting values, of which the theorem says nothing. */
export interface Bound {
  readonly error: Float64Array;
  /** 1 where the error is no more than rounding. */
  readonly noise: Uint8Array;
  readonly terms: Record<'slowStart' | 'fastStart' | 'slowDefect' | 'fastDefect', Float64Array>;
  readonly total: Float64Array;
  /** The smallest C that fits; NaN if every error is noise. */
  readonly constant: number;
}

/** The largest error among some variables in a row, leaving out those that are noise. */
function signalAt({ error, floor }: Errors, variables: readonly number[], row: number): number {
  let largest = 0;
  for (const v of variables)
    if (Math.abs(error[v][row]) > floor[v][row]) largest = Math.max(largest, Math.abs(error[v][row]));
  return largest;
}

/** h + γⁿ as a function of n, which counts from where the last starting value has been used. */
export function fastWeight({ k, ratios }: Subject, gamma: number): (n: number) => number {
  return (n) => ratios.steps[k - 1] + gamma ** Math.max(n - k + 1, 0);
}

/** ‖y^(p+1)‖ integrated over each step, and the maximum of ‖z^(p+1)‖ there. */
function derivativesBySteps({ grid }: Subject, solution: Solution, count: number): [Float64Array, Float64Array] {
  const stride = solution.cells / grid.count;
  const { hi, lo } = solution.truth.times;
  const [integrals, maxima] = [new Float64Array(count), new Float64Array(count)];
  for (let cell = 0; cell < count * stride; cell++) {
    const step = Math.floor(cell / stride);
    integrals[step] += (hi[cell + 1] - hi[cell] + (lo[cell + 1] - lo[cell])) * solution.slowDerivative[cell];
    maxima[step] = Math.max(maxima[step], solution.fastDerivative[cell]);
  }
  return [integrals, maxima];
}

/** `gamma` is at most 1, and `rows` is how far both the run and the true solution reach. */
export function errorBound(subject: Subject, solution: Solution, errors: Errors, gamma: number, rows: number): Bound {
  const { k, order, slow, fast, ratios } = subject;
  const all = [...slow, ...fast];
  const column = (): Float64Array => new Float64Array(rows).fill(NaN);
  const terms = { slowStart: column(), fastStart: column(), slowDefect: column(), fastDefect: column() };
  const total = column();
  const signal = column().map((_, row) => signalAt(errors, all, row));
  const [slowStart, fastStart] = [slow, fast].map((variables) =>
    largestMagnitude(new Float64Array(k).map((_, row) => signalAt(errors, variables, row))),
  );
  const [integrals, maxima] = derivativesBySteps(subject, solution, Math.max(rows - 1, 0));
  const weight = fastWeight(subject, gamma);
  const eps = subject.eps || 0;

  let [slowSum, lasting, fading, constant] = [0, 0, 0, 0];
  for (let n = k; n < rows; n++) {
    const h = ratios.steps[n - 1];
    let [integral, maximum] = [0, 0];
    for (let step = n - k; step < n; step++) {
      integral += integrals[step];
      maximum = Math.max(maximum, maxima[step]);
    }
    slowSum += h ** order * integral;
    lasting += h * h ** order * maximum;
    fading = gamma * fading + h ** order * maximum;
    terms.slowStart[n] = slowStart;
    terms.fastStart[n] = weight(n) * fastStart;
    terms.slowDefect[n] = slowSum;
    terms.fastDefect[n] = eps * (lasting + fading);
    total[n] = slowStart + terms.fastStart[n] + slowSum + terms.fastDefect[n];
    if (signal[n] > 0) constant = Math.max(constant, signal[n] / total[n]);
  }
  return {
    error: signal.map((_, row) => all.reduce((most, v) => Math.max(most, Math.abs(errors.error[v][row])), 0)),
    noise: new Uint8Array(rows).map((_, row) => +(signal[row] === 0)),
    terms,
    total,
    constant: constant || NaN,
  };
}
