/** Comparisons and sweeps, for every kind of study: one study becomes several plain ones. */
import { InputError, located } from '../input/errors';
import { LIMITS } from '../input/limits';
import type { Quantity } from '../input/quantity';
import { didYouMean, excerpt } from '../input/suggest';
import { resolveMethod } from '../methods/resolve';
import { evaluateQuantity } from '../problem/constant';
import { formatNumber } from '../report/format';
import type { ProblemFields, RunFields, SweepSpec } from './fields';
import type { Variant } from './kind';
import type { Study } from './schema';
import { displayName } from './common/names';
import { loadModel } from './common/model';

type Fields = Partial<RunFields>;

interface Choice {
  readonly label: string;
  readonly fields: Fields;
  readonly swept?: Variant<Study>['swept'];
}

const ONLY: Choice[] = [{ label: '', fields: {} }];

/** Labels that are alike get a number. */
function numbered(choices: Choice[]): Choice[] {
  return choices.map((choice, i) => {
    const earlier = choices.slice(0, i).filter(({ label }) => label === choice.label).length;
    return earlier ? { ...choice, label: `${choice.label} #${earlier + 1}` } : choice;
  });
}

function methodChoices({ method, compare = [] }: Fields): Choice[] {
  if (method === undefined || compare.length === 0) return ONLY;
  return [method, ...compare].map((spec, i) => ({
    label: resolveMethod(spec, i ? `compare[${i - 1}]` : 'method').label,
    fields: { method: spec },
  }));
}

function scheduleChoices({ steps, stepsName, compareSteps = [] }: Fields): Choice[] {
  if (steps === undefined || compareSteps.length === 0) return ONLY;
  const schedules = [{ name: stepsName ?? 'own steps', steps }, ...compareSteps];
  return schedules.map((schedule) => ({ label: schedule.name || 'unnamed steps', fields: { steps: schedule.steps } }));
}

function sweptValues(sweep: SweepSpec): Quantity[] {
  if ('values' in sweep) return sweep.values;
  const { from, to, count } = sweep;
  const logarithmic = (sweep.scale ?? usualScale(from, to)) === 'log';
  if (logarithmic && !(Math.sign(from) * Math.sign(to) > 0)) {
    throw new InputError('a logarithmic sweep needs "from" and "to" of one sign, and not zero', { field: 'sweep' });
  }
  const at = (share: number): number =>
    logarithmic
      ? Math.sign(from) * Math.abs(from) ** (1 - share) * Math.abs(to) ** share
      : from * (1 - share) + to * share;
  // Rounded, so that a sweep over decades meets the powers of ten.
  const inner = Array.from({ length: count - 2 }, (_, i) => Number(at((i + 1) / (count - 1)).toPrecision(13)));
  return [from, ...inner, to];
}

/** The scale of a sweep that names none. */
export function usualScale(from: number, to: number): 'log' | 'linear' {
  return from * to > 0 && Math.max(from / to, to / from) >= 100 ? 'log' : 'linear';
}

function sweepChoices(study: ProblemFields): Choice[] {
  if (!study.sweep) return ONLY;
  const { param } = study.sweep;
  const model = loadModel(study);
  const names = model.problem.params.map(({ name }) => name);
  if (!names.includes(param)) {
    throw new InputError(`the problem has no param ${excerpt(param)}${didYouMean(param, names)}`, {
      field: 'sweep.param',
    });
  }
  const quantities = sweptValues(study.sweep);
  const values = quantities.map(
    (quantity, i) => located({ field: `sweep.values[${i}]` }, () => evaluateQuantity(quantity, model)).hi,
  );
  const tellsApart = (digits: number): boolean =>
    new Set(values.map((value) => value.toPrecision(digits))).size === new Set(values).size;
  const digits = [3, 4, 6, 9].find(tellsApart) ?? 15;
  return quantities.map((quantity, i) => {
    const value = values[i];
    return {
      label: `${displayName(param)} = ${formatNumber(value, digits)}`,
      fields: { params: { ...study.params, [param]: quantity } },
      swept: { param, value },
    };
  });
}

const join = (...choices: Choice[]): string => choices.flatMap(({ label }) => label || []).join(', ');

/** Every combination of the methods, schedules and swept values; the swept value changes fastest. */
export function expandVariants(study: Study): Variant<Study>[] {
  const [methods, schedules] = [numbered(methodChoices(study)), numbered(scheduleChoices(study))];
  const values = 'problem' in study ? numbered(sweepChoices(study)) : ONLY;
  const count = methods.length * schedules.length * values.length;
  if (count > LIMITS.variants) {
    throw new InputError(`${count} runs are more than the limit of ${LIMITS.variants}`, {
      field: values === ONLY ? 'compare' : 'sweep',
    });
  }
  const plain = Object.fromEntries(
    Object.entries(study).filter(([key]) => !['compare', 'compareSteps', 'sweep'].includes(key)),
  );
  return methods.flatMap((method) =>
    schedules.flatMap((schedule) =>
      values.map((value) => ({
        label: join(method, schedule, value),
        series: join(method, schedule),
        swept: value.swept,
        study: { ...plain, ...method.fields, ...schedule.fields, ...value.fields } as Study,
      })),
    ),
  );
}
