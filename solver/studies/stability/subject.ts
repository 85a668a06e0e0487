import { InputError } from '../../input/errors';
import { multistepProperties, type MultistepProperties } from '../../methods/analysis/multistep';
import { variableCoefficients } from '../../methods/formulas';
import type { Multistep } from '../../methods/method';
import { stepAt, type Grid } from '../../steps/grid';
import { range } from '../common/collections';
import type { Setup } from '../common/setup';
import { slowFastOf, type SlowFast } from '../common/slow-fast';
import { stepRatios, type StepRatios } from './ratios';

/**
 * The coefficients of each application of the formula, k + 1 of each kind in a row.
 * Application n, from 0, makes the value n + k.
 */
export interface StepCoefficients {
  readonly count: number;
  readonly alpha: Float64Array;
  readonly beta: Float64Array;
}

/** A multistep method on a problem and steps, with what the theory asks about them. */
export interface Subject extends Setup {
  readonly method: Multistep;
  readonly properties: MultistepProperties;
  readonly k: number;
  /** The order on these steps. */
  readonly order: number;
  readonly ratios: StepRatios;
  readonly coefficients: StepCoefficients;
  readonly form?: SlowFast;
  /** Indices of variables. Without a singular perturbation form, all count as slow. */
  readonly slow: readonly number[];
  readonly fast: readonly number[];
  /** NaN if there is no fast variable. */
  readonly eps: number;
}

function stepCoefficients(method: Multistep, grid: Grid, { ratios }: StepRatios): StepCoefficients {
  const k = method.alpha.length - 1;
  const count = grid.count - k + 1;
  const [alpha, beta] = [new Float64Array(count * (k + 1)), new Float64Array(count * (k + 1))];
  const coefficientsFor = variableCoefficients(method);
  const window = range(k);
  for (let n = 0; n < count; n++) {
    const isEven = window.every((i) => i === 0 || ratios[n + i] === 1);
    const found = isEven ? method : coefficientsFor(window.map((i) => stepAt(grid, n + i)));
    for (let i = 0; i <= k; i++) {
      alpha[n * (k + 1) + i] = found.alpha[i].hi;
      beta[n * (k + 1) + i] = found.beta[i].hi;
    }
  }
  return { count, alpha, beta };
}

export function subjectOf(setup: Setup): Subject {
  const { method, model, grid } = setup;
  if (method.family !== 'multistep') {
    const hint = 'implicit Euler is "bdf-1", and the trapezoidal rule is "adams-moulton-1"';
    throw new InputError(`this study is of multistep methods, and ${method.label} is none; ${hint}`, {
      field: 'method',
    });
  }
  const properties = multistepProperties(method);
  const ratios = stepRatios(grid);
  const form = slowFastOf(model, setup.initial);
  return {
    ...setup,
    method,
    properties,
    k: properties.steps,
    order: ratios.maxRatio === 1 ? properties.order : properties.unevenOrder,
    ratios,
    coefficients: stepCoefficients(method, grid, ratios),
    form,
    slow: form?.slow ?? range(setup.system.size),
    fast: form?.fast ?? [],
    eps: form?.eps ?? NaN,
  };
}
