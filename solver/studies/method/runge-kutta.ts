import { sum } from '../../arithmetic/dd';
import { toDoubles } from '../../methods/analysis/rational';
import { rungeKuttaProperties, stabilityFunction } from '../../methods/analysis/runge-kutta';
import type { RungeKuttaProperties } from '../../methods/analysis/runge-kutta';
import type { RungeKutta } from '../../methods/method';
import { formatNumber } from '../../report/format';
import { makeResult, type Check, type Result, type Table } from '../../report/result';
import { rungeKuttaFigures } from './runge-kutta-figures';
import { methodFormulas } from './typeset';
import { decided, formatApart, orderSentence, roundingWarnings } from './wording';

const CAPTIONS = {
  stages: 'The number of stages s',
  order: 'The classical order p',
  stageOrder: 'The stage order q: the largest for which B(q) and C(q) hold',
  rInfinity: 'R(∞), the factor by which a step multiplies a very stiff component',
  stifflyAccurate: 'Whether b is the last row of A',
  invertible: 'Whether A is invertible',
  aStable: 'Whether |R(z)| ≤ 1 in the whole left half-plane',
  lStable: 'Whether the method is A-stable with R(∞) = 0',
  algebraicallyStable: 'Whether b ≥ 0 and BA + AᵀB − bbᵀ is positive semidefinite',
  simplifying: 'The simplifying assumptions that hold, tested up to 2s',
  failedCondition: 'The first condition of the next order that does not hold',
  tableau: 'The nodes c, the columns of A and the weights b, a row a stage',
  stabilityFunction: 'The coefficients of the numerator and denominator of R, a row a power of z',
};

function aStabilitySentence({ aStable, rInfinity, poles }: RungeKuttaProperties): string {
  if (aStable) return '|R| ≤ 1 on the imaginary axis, and R has no pole to the left of it.';
  const size = Math.abs(rInfinity);
  if (size === Infinity) return 'R(z) is unbounded as z → ∞.';
  if (size > 1) return `|R(∞)| = ${formatApart(size, size - 1)} is above 1.`;
  const pole = poles.find(({ re }) => re <= 0);
  return pole
    ? `R has a pole with real part ${formatNumber(pole.re)}.`
    : '|R| exceeds 1 on part of the imaginary axis.';
}

function algebraicSentence({ b }: RungeKutta, { algebraicMargin }: RungeKuttaProperties): string {
  const negative = b.findIndex((weight) => weight.hi < 0);
  if (negative >= 0) return `The weight b_{${negative + 1}} = ${formatNumber(b[negative].hi)} is negative.`;
  return `No weight is negative, and the smallest eigenvalue of BA + AᵀB − bbᵀ is ${formatNumber(algebraicMargin)}.`;
}

function checks(method: RungeKutta, properties: RungeKuttaProperties): Check[] {
  const { order, failedCondition, aStable, lStable, rInfinity, algebraicallyStable } = properties;
  const size = Math.abs(rInfinity);
  const limit = `R(∞) = ${formatApart(rInfinity, size - 1 || 1)}`;
  return [
    decided(
      'order',
      'Order conditions',
      order > 0,
      orderSentence(order, failedCondition),
      'Each rooted tree with at most p vertices gives one condition for order p. The method converges if it has order 1.',
    ),
    decided(
      'a-stability',
      'A-stability',
      aStable,
      aStabilitySentence(properties),
      'No step is too long for a decaying solution of u′ = λu: the numerical one never grows.',
    ),
    decided(
      'damping',
      'Damping at infinity',
      size < 1,
      `${limit} is ${size < 1 ? '' : 'not '}below 1 in size.`,
      'Very stiff components shrink with each step. The method needs this to have an attractive invariant manifold.',
    ),
    decided(
      'l-stability',
      'L-stability',
      lStable,
      aStable ? `The method is A-stable, and ${limit}${lStable ? '' : ' is not 0'}.` : 'The method is not A-stable.',
      'The method is A-stable, and wipes out a very stiff component in one step, as the equation does.',
    ),
    decided(
      'algebraic-stability',
      'Algebraic stability',
      algebraicallyStable,
      algebraicSentence(method, properties),
      'With weights b ≥ 0 and no negative eigenvalue, solutions of a contractive nonlinear problem never move apart.',
    ),
  ];
}

function rowSumWarnings({ A, c }: RungeKutta, { simplifying, order, autonomousOrder }: RungeKuttaProperties): string[] {
  if (simplifying.C > 0) return [];
  const misses = c.map((node, i) => node.sub(sum(A[i])).abs().hi);
  const row = misses.indexOf(Math.max(...misses));
  const [node, total] = [c[row], sum(A[row])].map(({ hi }) => formatApart(hi, misses[row]));
  const cost = autonomousOrder > order ? ` The order is ${autonomousOrder} on problems without t, else ${order}.` : '';
  return [`Node ${row + 1} is ${node}, but its row of A sums to ${total}.${cost}`];
}

function tables(method: RungeKutta): Record<string, Table> {
  const { A, b, c } = method;
  const { numerator, denominator } = stabilityFunction(method);
  const power = Float64Array.from({ length: Math.max(numerator.length, denominator.length) }, (_, i) => i);
  const columns = Object.fromEntries(b.map((_, j) => [`A${j + 1}`, Float64Array.from(A, (row) => row[j].hi)]));
  return {
    tableau: { c: Float64Array.from(toDoubles(c)), ...columns, b: Float64Array.from(toDoubles(b)) },
    stabilityFunction: {
      power,
      numerator: power.map((i) => numerator[i]?.hi ?? 0),
      denominator: power.map((i) => denominator[i]?.hi ?? 0),
    },
  };
}

export function describeRungeKutta(method: RungeKutta): Result {
  const properties = rungeKuttaProperties(method);
  const { stages, order, stageOrder, rInfinity, stifflyAccurate, invertible, failedCondition } = properties;
  const { aStable, lStable, algebraicallyStable, simplifying } = properties;
  return makeResult({
    values: {
      stages,
      order,
      stageOrder,
      rInfinity,
      stifflyAccurate,
      invertible,
      aStable,
      lStable,
      algebraicallyStable,
      simplifying: `B(${simplifying.B}), C(${simplifying.C}), D(${simplifying.D})`,
      ...(failedCondition && { failedCondition: `${failedCondition.text} = ${failedCondition.required}` }),
    },
    tables: tables(method),
    checks: checks(method, properties),
    warnings: [...roundingWarnings(properties.typedDigits), ...rowSumWarnings(method, properties)],
    figures: rungeKuttaFigures(method),
    formulas: methodFormulas(method),
    captions: { ...CAPTIONS },
  });
}
