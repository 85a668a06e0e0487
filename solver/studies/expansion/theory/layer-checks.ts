/** The claims about the discrete layer of the mildly stiff case. */
import { formatNumber } from '../../../report/format';
import type { Check } from '../../../report/result';
import { judge, type Claim } from '../../common/checks';
import type { Analysis } from '../analysis';
import { rowNorms } from '../expansion';
import type { SplitRow, SplitStretch } from '../parts';
import { hasDiscreteLayer } from '../segments';
import { judgeOrder, largestSize, measureOrder, whyNotShrunk, type Size } from './ladder';
import type { Verdict } from './verdict';

const DECAY: Claim = {
  id: 'layer-decay',
  title: 'Decay of the discrete layer',
  meaning:
    'After the start and each change of step, the stiff part of the remainder shrinks by |R(hλ)| a step. For implicit ' +
    'Euler that is 1/Q, with Q = |1 − hλ| (Auzinger, Frank and Macsek, Theorems 5.1 and 5.7).',
};
const AMPLIFIED = 'With full d₁₂ the trapezoidal rule can amplify the layer on long steps (Theorem 4.3).';
const DROP_MEANING =
  'With ε proportional to h, the remainder of implicit Euler just after the start or a change of step has order 2 in ' +
  'the stiff directions and 3 in the slow ones, however many terms are taken (Auzinger, Frank and Macsek, Theorem 5.1).';
const STIFF_DROP: Claim = { id: 'layer-order-stiff', title: 'Order in the layer, stiff part', meaning: DROP_MEANING };
const SLOW_DROP: Claim = { id: 'layer-order-slow', title: 'Order in the layer, slow part', meaning: DROP_MEANING };
const RETURN: Claim = {
  id: 'order-returns',
  title: 'The full order returns',
  meaning:
    'Once the discrete layer has decayed, the remainder is again of the order of the next term (Auzinger, Frank and ' +
    'Macsek, Theorems 5.1, 5.6 and 5.7; for the symmetric rules, Auzinger and Frank, Section 2).',
};

const layersOf = (analysis: Analysis, level = 0): SplitStretch[] =>
  analysis.partsAt(level).filter(({ stretch }) => hasDiscreteLayer(stretch.segment));

/** The factor per step, over the steps in which the layer falls a hundredfold and stands clear of the rest. */
function decayOf({
  rows,
}: SplitStretch): { measured: number; predicted: number; row: number; steps: number } | undefined {
  const [first] = rows;
  const isClear = ({ predicted, background, floor }: SplitRow): boolean => predicted > 10 * Math.max(background, floor);
  let last = 0;
  while (last + 1 < rows.length && isClear(rows[last + 1]) && rows[last].predicted > 0.01 * first.predicted) last++;
  if (last === 0) return undefined;
  const steps = rows[last].row - first.row;
  const rate = (key: 'stiff' | 'predicted'): number => (rows[last][key] / first[key]) ** (1 / steps);
  return { measured: rate('stiff'), predicted: rate('predicted'), row: first.row, steps };
}

function checkDecay(analysis: Analysis, excuse?: string): Check {
  const decays = layersOf(analysis).flatMap((layer) => decayOf(layer) ?? []);
  if (decays.length === 0) {
    const message =
      'Within a step the layer is no larger than the rest of the remainder, or than the accuracy, so no rate can be seen.';
    return judge(DECAY, excuse ? 'not-applicable' : 'inconclusive', excuse ? `${excuse} ${message}` : message);
  }
  // How much less the layer decays than it should, beyond a quarter of the decay and a tenth of its size.
  const lag = ({ measured, predicted, steps }: (typeof decays)[number]): number =>
    steps * (Math.log(measured / predicted) - 0.25 * Math.abs(Math.log(predicted))) - 0.1;
  const worst = decays.reduce((most, next) => (lag(next) > lag(most) ? next : most));
  const { measured, predicted, row, steps } = worst;
  const over = steps === 1 ? 'the step' : `the ${steps} steps`;
  const message = `Over ${over} from ν = ${row}, the stiff part is multiplied by ${formatNumber(measured)} a step; the theory gives ${formatNumber(predicted)}.`;
  const decaysInTime = lag(worst) <= 0;
  const mayAmplify = analysis.experiment.scheme.name === 'trapezoidal' && analysis.diagnosis.d12 === 'full';
  const reason = excuse ?? (mayAmplify && !decaysInTime ? AMPLIFIED : undefined);
  return judge(DECAY, reason ? 'not-applicable' : decaysInTime, reason ? `${reason} ${message}` : message, {
    measured,
    predicted,
  });
}

function layerSize(analysis: Analysis | undefined, part: 'slow' | 'stiff'): Size | undefined {
  const rows = analysis && layersOf(analysis).flatMap((layer) => layer.rows);
  return (
    rows &&
    largestSize(
      rows.map((row) => row[part]),
      rows.map(({ floor }) => floor),
    )
  );
}

function checkDrops(analysis: Analysis, excuse?: string): Check[] {
  const { experiment, segments } = analysis;
  const { precision } = experiment.setup;
  const hasSlow = segments.some((segment) => hasDiscreteLayer(segment) && segment.split.slow.basis.length > 0);
  const isPlain = segments[0].from === 0 && hasDiscreteLayer(segments[0]);
  return (hasSlow ? (['stiff', 'slow'] as const) : (['stiff'] as const)).map((part) => {
    const claim = part === 'stiff' ? STIFF_DROP : SLOW_DROP;
    const predicted = Math.min(part === 'stiff' ? 2 : 3, experiment.fullOrder);
    if (!isPlain || !analysis.shrunk(1, 1)) {
      return judge(
        claim,
        'not-applicable',
        `This order shows when δ shrinks with the steps; ${whyNotShrunk(isPlain)}.`,
        { predicted },
      );
    }
    const measured = measureOrder(
      (level) => layerSize(analysis.shrunk(level, 1), part),
      excuse ? undefined : predicted,
    );
    return judgeOrder(claim, measured, { subject: `The largest ${part} part`, predicted, precision, power: 1, excuse });
  });
}

/** For each piece with a discrete layer, the study's rows from which on that is below a tenth of the remainder. */
export function settledRows(analysis: Analysis, level = 0): { from: number; to: number }[] {
  return layersOf(analysis, level).map(({ stretch, rows }) => {
    const isAlive = ({ predicted, slow, stiff, floor }: SplitRow): boolean =>
      !(predicted < 0.1 * Math.max(slow, stiff, floor));
    const settled = rows[rows.map(isAlive).lastIndexOf(true) + 1];
    return { from: Math.ceil((settled?.row ?? Infinity) / 2 ** level), to: stretch.segment.to };
  });
}

function checkReturn(analysis: Analysis, excuse?: string): Check {
  const { fullOrder: predicted, setup } = analysis.experiment;
  // Halving the steps shrinks the rest of the remainder more than the layer, which may then stand out for longer.
  const finer = analysis.refined(1) ? settledRows(analysis, 1) : [];
  const rows = settledRows(analysis).map(({ from, to }, i) => ({ from: Math.max(from, finer[i]?.from ?? 0), to }));
  const settled = rows.filter(({ from, to }) => from <= to);
  if (settled.length === 0) {
    const message = 'No piece is long enough for the discrete layer to fall below the rest of the remainder.';
    return judge(RETURN, excuse ? 'not-applicable' : 'inconclusive', excuse ? `${excuse} ${message}` : message, {
      predicted,
    });
  }
  const sizeAt = (level: number): Size | undefined => {
    const expansion = analysis.refined(level);
    if (
      !expansion ||
      settledRows(analysis, level).some(({ from }, i) => from > rows[i].from && rows[i].from <= rows[i].to)
    )
      return undefined;
    const counts = (row: number): boolean =>
      settled.some(({ from, to }) => row >= from * 2 ** level && row <= to * 2 ** level);
    return largestSize(rowNorms(expansion.remainder), rowNorms(expansion.floor), counts);
  };
  const subject = `From ν = ${settled[0].from}${settled.length > 1 ? ', and likewise on later pieces,' : ' on,'} the remainder`;
  return judgeOrder(RETURN, measureOrder(sizeAt, excuse ? undefined : predicted), {
    subject,
    predicted,
    precision: setup.precision,
    excuse,
  });
}

/** None unless some piece is mildly stiff and starts with a discrete layer. */
export function checkLayers(analysis: Analysis, verdict: Verdict): Check[] {
  const isMild = layersOf(analysis).some(({ stretch }) => stretch.segment.regime !== 'strongly-stiff');
  if (!isMild || verdict.isStrong) return [];
  const excuse = verdict.missing && verdict.text;
  const drops = analysis.experiment.scheme.name === 'implicit-euler' ? checkDrops(analysis, excuse) : [];
  return [checkDecay(analysis, excuse), ...drops, checkReturn(analysis, excuse)];
}
