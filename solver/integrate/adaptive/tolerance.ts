import type { Precision } from '../../arithmetic/arithmetic';
import { InputError, located } from '../../input/errors';
import { evaluateQuantity } from '../../problem/constant';
import type { Model } from '../../problem/problem';
import type { AdaptiveSpec } from '../../steps/spec';
import { formatDigits } from '../words';
import type { Tolerance } from './integrator';

/** atol over rtol, where no atol is given. */
const DEFAULT_ATOL_SCALE = 1e-3;

/** About a hundred roundings: below it, the error estimates are noise. */
const LEAST_RTOL: Record<Precision, number> = { double: 1e-14, 'double-double': 1e-29 };
/** Above it, an error estimate says nothing about the error. */
const MOST_RTOL = 0.1;
/** A variable that passes through zero has no relative error there. */
const LEAST_ATOL = 1e-140;

/** The tolerances that a study's `steps` stand for. */
export function readTolerance(spec: AdaptiveSpec, model: Model): Tolerance {
  const read = (name: 'rtol' | 'atol', quantity: AdaptiveSpec['rtol']): number => {
    const field = `steps.${name}`;
    const { hi } = located({ field }, () => evaluateQuantity(quantity, model));
    if (hi < 0) throw new InputError(`a tolerance cannot be negative, but it is ${formatDigits(hi)}`, { field });
    return hi;
  };
  const rtol = read('rtol', spec.rtol);
  return { rtol, atol: spec.atol === undefined ? DEFAULT_ATOL_SCALE * rtol : read('atol', spec.atol) };
}

/** The nearest tolerances that can be met, with a warning if rtol had to move. */
export function attainable(asked: Tolerance, precision: Precision): Tolerance & { warnings: string[] } {
  const rtol = Math.min(Math.max(asked.rtol, LEAST_RTOL[precision]), MOST_RTOL);
  const warnings: string[] = [];
  if (rtol > asked.rtol) {
    const advice = precision === 'double' ? '; double-double goes further' : '';
    warnings.push(
      `The tolerance rtol = ${formatDigits(asked.rtol)} is below rounding, and was raised to ${rtol}${advice}.`,
    );
  } else if (rtol < asked.rtol) {
    warnings.push(`The tolerance rtol = ${formatDigits(asked.rtol)} controls nothing, and was lowered to ${rtol}.`);
  }
  return { rtol, atol: Math.max(asked.atol, LEAST_ATOL), warnings };
}
