/** Measures an order by halving the steps, and holds it against the theory's. */
import type { Precision } from '../../../arithmetic/arithmetic';
import { superscript } from '../../../report/format';
import type { Check } from '../../../report/result';
import { judge, tryMoreDigits, type Claim } from '../../common/checks';
import { formatOrder } from '../../common/orders';

/** A measured size, and the size up to which it would be noise. */
export interface Size {
  readonly size: number;
  readonly floor: number;
}

export interface Measured {
  /** NaN if there are not two sizes above their floors. */
  readonly order: number;
  /** The coarser of the two levels. */
  readonly level: number;
  /** Whether the order had grown from the two levels before. */
  readonly isRising?: boolean;
  /** Whether it was noise that ended the measurement. */
  readonly isNoise: boolean;
}

/** How far below the theory's order a measured one may be. */
export const SLACK = 0.35;

const FINEST_LEVEL = 3;

/** The largest of the values in the rows that count, with the largest floor there. */
export function largestSize(
  values: ArrayLike<number>,
  floors: ArrayLike<number>,
  counts: (row: number) => boolean = () => true,
): Size {
  let [size, floor] = [0, 0];
  for (let row = 0; row < values.length; row++) {
    if (!Number.isNaN(values[row]) && counts(row))
      [size, floor] = [Math.max(size, values[row]), Math.max(floor, floors[row])];
  }
  return { size, floor };
}

/** The order between two levels. While it falls short of `wanted` it goes to finer ones: the steps may just be too long. */
export function measureOrder(sizeAt: (level: number) => Size | undefined, wanted = -Infinity): Measured {
  let measured: Measured = { order: NaN, level: 0, isNoise: false };
  let coarse = sizeAt(0);
  for (let level = 0; coarse && level < FINEST_LEVEL && !(measured.order >= wanted - SLACK); level++) {
    const fine = coarse.size > coarse.floor ? sizeAt(level + 1) : coarse;
    if (!fine) break;
    if (!(fine.size > fine.floor)) return { ...measured, isNoise: true };
    const order = Math.log2(coarse.size / fine.size);
    measured = { order, level, isRising: order > measured.order + 0.05, isNoise: false };
    coarse = fine;
  }
  return measured;
}

const stepName = (level: number): string => (level ? `h/${2 ** level}` : 'h');

/** `order 4.98 from h to h/2`, and how δ went with it. */
export function describeOrder({ order, level }: Measured, power = 0): string {
  const along = power ? `, with δ shrinking like h${power > 1 ? superscript(power) : ''}` : '';
  return `order ${formatOrder(order)} from ${stepName(level)} to ${stepName(level + 1)}${along}`;
}

/** Why δ could not be shrunk with the steps. `isPlain`: no steps were fitted to an initial layer. */
export const whyNotShrunk = (isPlain: boolean): string =>
  isPlain
    ? 'that needs a param, such as ε, which sets the stiff eigenvalues'
    : 'the steps in the initial layer do not allow that here';

export interface OrderClaim {
  /** What has the order: `The remainder`. */
  readonly subject: string;
  readonly predicted: number;
  readonly precision: Precision;
  /** δ shrank like h to this power. */
  readonly power?: number;
  /** Why the theory does not apply, as a sentence. */
  readonly excuse?: string;
}

/** The theory's orders are lower bounds, so a higher one holds too. */
export function judgeOrder(
  claim: Claim,
  measured: Measured,
  { subject, predicted, precision, power, excuse }: OrderClaim,
): Check {
  const { order, isNoise } = measured;
  const unseen = isNoise
    ? `is below the accuracy, so its order cannot be seen: ${tryMoreDigits(precision)}`
    : 'could not be measured on halved steps.';
  const seen = Number.isNaN(order) ? `${subject} ${unseen}` : `${subject} has ${describeOrder(measured, power)}`;
  if (excuse)
    return judge(claim, 'not-applicable', `${excuse} ${seen}${Number.isNaN(order) ? '' : '.'}`, { measured: order });
  if (Number.isNaN(order)) return judge(claim, 'inconclusive', seen, { predicted });
  const message = `${seen}; the theory gives ${predicted}.`;
  const figures = { measured: order, predicted };
  if (order >= predicted - SLACK) return judge(claim, true, message, figures);
  if (measured.level === FINEST_LEVEL - 1) {
    if (!measured.isRising) return judge(claim, false, message, figures);
    return judge(claim, 'inconclusive', `${message} The order is still rising: take shorter steps.`, figures);
  }
  const reason = isNoise
    ? `On finer steps it is below the accuracy: ${tryMoreDigits(precision)}`
    : 'Finer steps could not be tried.';
  return judge(claim, 'inconclusive', `${message} ${reason}`, figures);
}
