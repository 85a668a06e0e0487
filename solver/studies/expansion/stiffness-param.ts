/** The param that sets how stiff a problem is. The theorems speak of families of problems, and it gives the family. */
import type { Dd } from '../../arithmetic/dd';
import { jacobianAt, makeSystem } from '../../integrate/system';
import { paramValues } from '../../problem/bind';
import type { Model } from '../../problem/problem';
import { range } from '../common/collections';
import type { Segment } from './segments';
import { modulus, spectrumOf } from './smooth/spectrum';

export interface StiffnessParam {
  readonly index: number;
  /** Its value at which δ is `factor` times the problem's own. */
  valueFor(factor: Dd): Dd;
}

const MOST_TRIED = 30;

/** One that δ is proportional or inversely proportional to: the small parameter if that is, else the first such. */
export function findStiffnessParam(
  model: Model,
  { samples: [{ t, state, spectrum }], stiffCount }: Segment,
): StiffnessParam | undefined {
  if (stiffCount === 0) return undefined;
  const { smallParam } = model.problem;
  const others = range(Math.min(model.params.length, MOST_TRIED)).filter((index) => index !== smallParam);
  for (const index of smallParam === undefined ? others : [smallParam, ...others]) {
    const value = model.params[index];
    const system = makeSystem({ ...model, params: paramValues(model, index, value.mul(2)) }, 'double-double');
    const doubled = spectrumOf(jacobianAt(system, t, state), stiffCount).at(-1);
    const power = Math.log2(modulus(spectrum[stiffCount - 1]) / modulus(doubled));
    if (Math.abs(Math.abs(power) - 1) < 0.3)
      return { index, valueFor: (factor) => (power > 0 ? value.mul(factor) : value.div(factor)) };
  }
  return undefined;
}
