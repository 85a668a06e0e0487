import { trueSolution } from '../../integrate/truth';
import { makeResult, type Result, type Table } from '../../report/result';
import { tryMoreDigits } from '../common/checks';
import type { Progress, StudyKind } from '../kind';
import { range } from '../common/collections';
import { variableNames } from '../common/names';
import { fitDecline, type Decline } from '../common/order-check';
import { halvingOrders } from '../common/orders';
import { prepareRun } from '../common/setup';
import { errorFigure, quotientFigure } from './figures';
import { declineOf, refine } from './levels';
import { orderMaps } from './order-map';
import { DEFAULT_LEVELS, type ConvergenceStudy } from './schema';
import { checkOrders } from './theory';

function run(study: ConvergenceStudy, progress: Progress): Result {
  const setup = prepareRun(study);
  const { model, precision } = setup;
  const plan = { levels: study.levels ?? DEFAULT_LEVELS, quotients: study.quotients ?? 0 };
  const { levels, orbit, warnings, failure } = refine(
    setup,
    plan,
    (times) => trueSolution(model, times, precision),
    progress,
  );

  const names = variableNames(model);
  const columns: [string, Decline][] = [
    ...names.map((name, v): [string, Decline] => [`error.${name}`, declineOf(levels, ({ errors }) => errors[v])]),
    ...range(plan.quotients + 1).map((k): [string, Decline] => [
      k ? `dq${k}` : 'norm',
      declineOf(levels, ({ quotients }) => quotients[k]),
    ]),
  ];
  const table = (column: (decline: Decline) => Float64Array): Table =>
    Object.fromEntries(columns.map(([name, decline]) => [name, column(decline)]));
  const h = columns[0][1].x;
  const floor = Float64Array.from(levels, ({ quotients }) => quotients[0].floor);
  const fitted = columns.flatMap(([name, decline]) => {
    const order = fitDecline(decline)?.order;
    return order === undefined
      ? []
      : [[name.startsWith('error.') ? name.replace('error', 'order') : `${name}Order`, order] as const];
  });
  const noisy = columns.filter(([, { noise }]) => noise.some(Boolean)).map(([name]) => name);
  if (noisy.length > 0) {
    const which = noisy.length > 3 ? `${noisy.slice(0, 3).join(', ')} and more` : noisy.join(', ');
    warnings.push(
      `Entries of ${which} are at the rounding floor, and are left out of the orders; ${tryMoreDigits(precision)}`,
    );
  }

  const { checks, predictions } = orbit ? checkOrders(setup, levels, orbit) : { checks: [], predictions: [] };
  return makeResult({
    values: Object.fromEntries(fitted),
    tables: {
      errors: { h, ...table(({ y }) => y), floor },
      orders: { h: h.slice(0, -1), ...table(({ y, noise }) => halvingOrders(y, noise)) },
    },
    captions: {
      errors: `Numerical minus ${model.problem.exact ? 'exact' : 'reference'} at the end point; h is the longest step. A norm below floor may be rounding.`,
      orders: 'log₂ of each row of errors over the next; empty at the rounding floor.',
    },
    checks,
    figures: orbit
      ? [errorFigure(model, levels, predictions), ...(plan.quotients ? [quotientFigure(levels)] : [])]
      : [],
    warnings: [...setup.warnings, ...warnings],
    ...(failure && { failure }),
  });
}

export const convergence: StudyKind<ConvergenceStudy> = { run, combine: (runs) => ({ figures: orderMaps(runs) }) };
