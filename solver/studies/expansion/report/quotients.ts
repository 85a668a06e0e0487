/** The error's difference quotients at the end point, as in Tables 4a and 4b of Auzinger and Frank. */
import { trueSolution } from '../../../integrate/truth';
import type { Check, Result, Table } from '../../../report/result';
import { quotientFigure } from '../../convergence/figures';
import { declineOf, refine } from '../../convergence/levels';
import { judge, tryMoreDigits, type Claim } from '../../common/checks';
import { range } from '../../common/collections';
import { formatOrder, halvingOrders } from '../../common/orders';
import type { Experiment } from '../experiment';
import { SLACK } from '../theory/ladder';
import type { Verdict } from '../theory/verdict';

const QUOTIENTS: Claim = {
  id: 'difference-quotients',
  title: 'Difference quotients lose their order',
  meaning:
    'A smooth term keeps its order in every difference quotient, while an oscillation loses one in each. So where Table 2 ' +
    'says No, the k-th quotient of the trapezoidal rule’s error has order 4 − k, once that is below 2; for the midpoint ' +
    'rule it is 2 − k (Auzinger and Frank, Example 4).',
};

function checkQuotients({ setup }: Experiment, oscillation: number, orders: readonly Float64Array[]): Check {
  const measured = orders.map((column) => column.filter(Number.isFinite).at(-1) ?? NaN);
  if (measured.some(Number.isNaN))
    return judge(
      QUOTIENTS,
      'inconclusive',
      `A quotient is at the level of rounding: ${tryMoreDigits(setup.precision)}`,
    );
  const predicted = orders.map((_, k) => Math.min(2, oscillation - k));
  const theirs = predicted.join(', ').replaceAll('-', '−');
  const message = `The error and its quotients have the orders ${measured.map(formatOrder).join(', ')}; the theory gives ${theirs}.`;
  const figures = { measured: measured.at(-1), predicted: predicted.at(-1) };
  if (measured.every((order, k) => Math.abs(order - predicted[k]) <= SLACK))
    return judge(QUOTIENTS, true, message, figures);
  if (measured.some((order, k) => order < predicted[k] - SLACK && orders[k].length > 2))
    return judge(QUOTIENTS, false, message, figures);
  return judge(
    QUOTIENTS,
    'inconclusive',
    `${message} On these steps the oscillation does not yet outweigh the smooth terms.`,
    figures,
  );
}

export function reportQuotients(
  experiment: Experiment,
  verdict: Verdict,
  count: number,
  quotients: number,
): Partial<Result> {
  const { setup } = experiment;
  const plan = { levels: range(count).filter((level) => experiment.canRefine(level)).length, quotients };
  const { levels, orbit } = refine(
    setup,
    plan,
    (times) => trueSolution(setup.model, times, setup.precision),
    () => {},
  );
  if (!orbit) return {};
  const declines = range(quotients + 1).map((k) => declineOf(levels, (level) => level.quotients[k]));
  const orders = declines.map(({ y, noise }) => halvingOrders(y, noise));
  const named = (columns: readonly Float64Array[]): Table =>
    Object.fromEntries(columns.map((column, k) => [k ? `dq${k}` : 'norm', column]));
  const h = declines[0].x;
  return {
    tables: {
      quotients: { h, ...named(declines.map(({ y }) => y)) },
      quotientOrders: { h: h.slice(0, -1), ...named(orders) },
    },
    captions: {
      quotients: 'The norms of the error and of its backward difference quotients at the end point.',
      quotientOrders: 'log₂ of each row of quotients over the next; empty at the level of rounding.',
    },
    checks:
      verdict.oscillation === undefined || verdict.missing
        ? []
        : [checkQuotients(experiment, verdict.oscillation, orders)],
    figures: [quotientFigure(levels)],
  };
}
