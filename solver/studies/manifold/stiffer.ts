/** The theorems' orders are those of ε ≪ h. To see them as h shrinks, ε may have to be smaller than the problem's. */
import { decimal } from '../../arithmetic/dd';
import { withParam } from '../../problem/bind';
import { formatNumber } from '../../report/format';
import { LONG_STEP } from '../common/hypotheses';
import { slowFastOf, type SlowFast } from '../common/slow-fast';
import type { Context } from './points';

/** The power of ten, at most 1, by which to multiply ε so that the shortest step is well above the relaxation time. */
export function shareForLongSteps(shortest: number, relaxation: number): number {
  const share = shortest / (5 * LONG_STEP * relaxation);
  return share > 0 && share < 1 ? 10 ** Math.floor(Math.log10(share)) : 1;
}

export function withSmallerEps({ setup, form }: Context, share: number): SlowFast | undefined {
  const { model } = form;
  if (share === 1 || model.problem.smallParam === undefined || !model.eps) return form;
  const eps = model.eps.mul(decimal(share.toPrecision(1)));
  return slowFastOf(withParam(model, model.problem.smallParam, eps), setup.initial);
}

/** Words to follow what was measured, if that was not at the problem's ε. */
export const whereEps = ({ eps }: SlowFast, share: number): string =>
  share === 1 ? '' : ` (at ε = ${formatNumber(eps * share)}, so that ε ≪ h)`;
