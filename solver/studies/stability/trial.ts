/** Measures the theory's constants for one ε on one grid. */
import { largestMagnitude } from '../../arithmetic/vector';
import type { Run } from '../../integrate/prescribed';
import type { Truth } from '../../integrate/truth';
import type { Progress } from '../kind';
import { measureErrors, type Errors } from '../common/errors';
import { portion, runMethod } from '../common/setup';
import { errorBound, fastWeight, type Bound } from './bound';
import { companionProducts, decayRate, type Products } from './products';
import { stepsBelow } from './ratios';
import { truthOn, type Solution } from './solution';
import type { Subject } from './subject';

/** What is compared across ε and refinement. NaN stands for what the problem or the run does not have. */
export interface Constants {
  readonly eps: number;
  /** The largest step. */
  readonly h: number;
  /** 1 if no step is below ε, so that the theory speaks of this trial; else 0. */
  readonly covered: number;
  readonly gamma: number;
  /** The largest norm of a product on slow data. */
  readonly slowConstant: number;
  /** The smallest C with a norm of at most C(h + γⁿ) on fast data. */
  readonly fastConstant: number;
  /** The largest norm on fast data once the starting values have been used, and the last norm. */
  readonly fastPeak: number;
  readonly fastRest: number;
  /** The smallest C in the estimate of the error. */
  readonly constant: number;
}

export interface Trial {
  readonly subject: Subject;
  readonly truth: Truth;
  readonly run: Run;
  readonly errors: Errors;
  readonly products: Products;
  readonly bound: Bound;
  /** h + γⁿ. */
  readonly weight: (n: number) => number;
  readonly constants: Constants;
}

const peak = (values: Float64Array): number => largestMagnitude(values) || NaN;

/**
 * A single rounding error above the floor would set C, so the floor gets a margin. But rounding that an unstable
 * method has magnified to half the digits is its error, and no longer noise.
 */
function withCappedFloor({ error, floor }: Errors, { system }: Subject, truth: Truth): Errors {
  const cap = Math.sqrt(system.arithmetic.unit) * largestMagnitude(truth.states.hi) + largestMagnitude(truth.error);
  return { error, floor: floor.map((column) => column.map((size) => Math.min(4 * size, cap))) };
}

export function runTrial(subject: Subject, solution: Solution, progress: Progress): Trial {
  const { k, grid, eps, ratios } = subject;
  const truth = truthOn(subject, solution);
  const products = companionProducts(subject, truth, portion(progress, 0, 0.4));
  const run = runMethod(subject, grid, portion(progress, 0.4, 0.7));
  const errors = withCappedFloor(measureErrors(subject, grid, run, truth, portion(progress, 0.7, 1)), subject, truth);

  const gamma = decayRate(products.fast.decoupled, k);
  const rate = gamma < 1 ? gamma : 1;
  const bound = errorBound(subject, solution, errors, rate, Math.min(run.orbit.rows, truth.rows));
  const weight = fastWeight(subject, rate);
  const onFast = products.fast.coupled.map(Math.exp);
  const constants = {
    eps,
    h: largestMagnitude(ratios.steps),
    covered: +(stepsBelow(ratios, eps).length === 0),
    gamma,
    slowConstant: peak(products.slow.coupled.map(Math.exp)),
    fastConstant: peak(onFast.map((norm, n) => norm / weight(n))),
    fastPeak: peak(onFast.subarray(k)),
    fastRest: onFast.length > k ? onFast[onFast.length - 1] : NaN,
    // A run that broke off has no C, whatever its first steps gave.
    constant: run.orbit.rows < truth.rows ? NaN : bound.constant,
  };
  return { subject, truth, run, errors, products, bound, weight, constants };
}
