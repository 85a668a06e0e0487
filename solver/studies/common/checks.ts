import type { Precision } from '../../arithmetic/arithmetic';
import type { Check, CheckStatus } from '../../report/result';

/** What a check is about, before anything is measured. */
export type Claim = Pick<Check, 'id' | 'title' | 'meaning'>;

type Figures = Pick<Check, 'measured' | 'predicted'>;

export function judge(claim: Claim, status: CheckStatus | boolean, message: string, figures: Figures = {}): Check {
  const finite = Object.entries(figures).filter(([, value]) => Number.isFinite(value));
  const verdict = typeof status === 'boolean' ? (status ? 'holds' : 'fails') : status;
  return { ...claim, status: verdict, message, ...Object.fromEntries(finite) };
}

/** The end of a sentence about a measurement that rounding has swallowed. */
export const tryMoreDigits = (precision: Precision): string =>
  precision === 'double' ? 'try double-double.' : 'even double-double has too few digits here.';
