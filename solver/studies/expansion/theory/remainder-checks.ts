/** The claims about the remainder's order at all grid points: Theorem 4.1, and Tables 1 and 2. */
import { formatNumber } from '../../../report/format';
import type { Check } from '../../../report/result';
import { judge, type Claim } from '../../common/checks';
import type { Analysis } from '../analysis';
import { rowNorms } from '../expansion';
import { oscillatingPart } from '../parts';
import { layerOf } from '../segments';
import {
  describeOrder,
  judgeOrder,
  largestSize,
  measureOrder,
  SLACK,
  whyNotShrunk,
  type Measured,
  type OrderClaim,
  type Size,
} from './ladder';
import type { Verdict } from './verdict';

const REMAINDER_ORDER: Claim = {
  id: 'remainder-order',
  title: 'Order of the remainder',
  meaning:
    'A full expansion leaves a remainder of the order of the next term, at every grid point. In the strongly stiff ' +
    'case implicit Euler always has one (Auzinger, Frank and Macsek, Theorem 4.1); the midpoint and trapezoidal rules ' +
    'have one for some couplings only, and otherwise leave order 2 and 4 (Auzinger and Frank, Tables 1 and 2).',
};
const OSCILLATION: Claim = {
  id: 'oscillation',
  title: 'An oscillation in the error',
  meaning:
    'The symmetric rules do not damp stiff offsets. Where Table 1 or 2 says No, the error holds a part that changes sign ' +
    'at every step, of order 2 for the midpoint rule and 4 for the trapezoidal rule. Each difference quotient takes one ' +
    'order from it (Auzinger and Frank, Examples 2 and 4).',
};

/** The largest remainder from row `start` on. */
function remainderSize(analysis: Analysis | undefined, level: number, start: number): Size | undefined {
  const expansion = analysis?.refined(level);
  return expansion && largestSize(rowNorms(expansion.remainder), rowNorms(expansion.floor), (row) => row >= start);
}

export function checkRemainderOrder(analysis: Analysis, verdict: Verdict): Check {
  const { diagnosis, experiment } = analysis;
  const subject = 'The largest remainder';
  const { precision } = experiment.setup;
  // In the mildly stiff case, finer grids have points deeper in an initial layer, which this one lacks.
  const { from } = diagnosis.segments[0];
  const start = verdict.isStrong ? from : analysis.expansion(0).h.findIndex((h, row) => h > 0 && row >= from);
  const atLevel = (level: number): Size | undefined => remainderSize(analysis, level, start * 2 ** level);
  const judged = (measured: Measured, more: Partial<OrderClaim> = {}): Check => {
    const excuse = verdict.missing || verdict.order === undefined ? verdict.text : undefined;
    const check = judgeOrder(REMAINDER_ORDER, measured, {
      subject,
      predicted: verdict.order ?? NaN,
      precision,
      excuse,
      ...more,
    });
    return excuse ? check : { ...check, message: `${verdict.text} ${check.message}` };
  };
  if (verdict.order === undefined || !verdict.isStrong) return judged(measureOrder(atLevel, verdict.order));
  const fixed = measureOrder(atLevel);
  if (!(fixed.order < verdict.order - SLACK)) return judged(fixed);

  // The remainder has a part δ·h^p. The theorems count it as small since δ ≤ Ch^q, so δ must shrink with the steps.
  // A start off the smooth solution adds a part δ, or δ/h after a step of implicit Euler.
  const isRough = layerOf(diagnosis.segments[0]) > 0;
  const { fullOrder, scheme } = experiment;
  const power = isRough ? fullOrder + (scheme.order % 2) : fullOrder - scheme.order;
  const isPlain = from === 0;
  if (isPlain && analysis.shrunk(1, power)) {
    const along = judged(
      measureOrder((level) => remainderSize(analysis.shrunk(level, power), 0, 0), verdict.order),
      { power },
    );
    if (!isRough || along.status !== 'fails') return along;
    const message = `${along.message} The start is a little off the smooth solution, which finer steps bring out.`;
    return { ...along, status: 'inconclusive', message };
  }
  const check = judged(measureOrder(atLevel, verdict.order));
  if (check.status === 'holds' || verdict.missing) return check;
  const reason = `It has a part proportional to δ, which the theory lets shrink with h; ${whyNotShrunk(isPlain)}.`;
  return { ...check, status: 'inconclusive', message: `${check.message} ${reason}` };
}

function oscillationSize(analysis: Analysis, level: number): Size | undefined {
  const sizes = analysis
    .refined(level)
    ?.stretches.filter(
      ({ segment, first, from }) => analysis.diagnosis.segments.includes(segment) && first <= from + 2 ** level,
    )
    .map(({ remainder, floor }) =>
      largestSize(rowNorms(remainder.map(oscillatingPart)), rowNorms(floor), (row) => row > 2),
    );
  return (
    sizes && {
      size: Math.max(0, ...sizes.map(({ size }) => size)),
      floor: Math.max(0, ...sizes.map(({ floor }) => floor)),
    }
  );
}

/** Whether the reduced order of a No in Table 1 or 2 is attained. */
export function checkOscillation(analysis: Analysis, { oscillation: predicted, missing, text }: Verdict): Check[] {
  if (predicted === undefined) return [];
  const { precision } = analysis.experiment.setup;
  if (oscillationSize(analysis, 0)?.floor === 0) {
    return [
      judge(OSCILLATION, 'inconclusive', 'The pieces have too few steps to part an oscillation from the rest.', {
        predicted,
      }),
    ];
  }
  const measured = measureOrder((level) => oscillationSize(analysis, level), predicted);
  const subject = `The oscillating part, of size ${formatNumber(oscillationSize(analysis, 0)?.size ?? NaN, 2)},`;
  const check = judgeOrder(OSCILLATION, measured, { subject, predicted, precision, excuse: missing && text });
  if (missing || !(Math.abs(measured.order - predicted) > 0.5)) return [check];
  const reason =
    measured.order > predicted ? 'allows order' : 'neglects a part δh², which shows here beside that of order';
  return [
    {
      ...check,
      status: 'inconclusive',
      message: `${subject} has ${describeOrder(measured)}. The theory ${reason} ${predicted}.`,
    },
  ];
}
