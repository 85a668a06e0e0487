import fc from 'fast-check';
import { dd } from '../../../solver/arithmetic/dd';
import { ddAlgebra } from '../../../solver/arithmetic/operations';
import { bindProblem } from '../../../solver/problem/bind';
import { evaluator } from '../../../solver/problem/evaluate';
import { parseProblem } from '../../../solver/problem/parse';
import type { Model } from '../../../solver/problem/problem';

export const modelOf = (text: string | string[], overrides?: Parameters<typeof bindProblem>[1]) =>
  bindProblem(parseProblem([text].flat().join('\n')), overrides);

/** The derivatives of the variables at a point, by default the initial one. */
export function ratesOf({ problem, params, start, initial }: Model, time = start.hi, states?: number[]) {
  const rates = problem.variables.map(({ rate }) => rate);
  const point = states?.map(dd) ?? initial.map((value) => (value === 'smooth' ? dd(NaN) : value));
  return evaluator(problem.graph, rates)(ddAlgebra, { time: dd(time), states: point, params }).map(({ hi }) => hi + 0);
}

/** Equations in x, y and z, with the params p and q. */
export const systemOf = (sides: string[]) =>
  modelOf([
    'param p = 0.7',
    'param q = 2*p - 3',
    ...['x', 'y', 'z'].map((name, i) => `${name}' = ${sides[i] ?? 0}\n${name}(0) = 1`),
    't = 0 .. 1',
  ]);

const ANALYTIC = ['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'exp', 'ln', 'log10', 'sqrt'];
const leaf = fc.constantFrom('x', 'y', 'z', 'x', 'y', 't', 'p', 'q', '0', '1', '2', '-1', '0.37', '2.9', 'pi');

/** Random expressions over the whole language, for `systemOf`. */
export function expressions(depth: number): fc.Arbitrary<string> {
  if (depth === 0) return leaf;
  const part = expressions(depth - 1);
  const infix = (...operators: string[]) =>
    fc.tuple(part, fc.constantFrom(...operators), part).map(([a, operator, b]) => `(${a}) ${operator} (${b})`);
  const call = (count: number, ...names: string[]) =>
    fc
      .tuple(fc.constantFrom(...names), fc.array(part, { minLength: count, maxLength: count }))
      .map(([name, args]) => `${name}(${args.join(', ')})`);
  return fc.oneof(
    leaf,
    { weight: 6, arbitrary: infix('+', '-', '*', '/', '+', '-', '*', '^') },
    { weight: 3, arbitrary: call(1, ...ANALYTIC) },
    fc.tuple(part, fc.constantFrom(2, 3, 4, 5, -1, -2, 0.5)).map(([base, exponent]) => `(${base})^${exponent}`),
    call(1, 'abs', 'sign', 'heav', 'floor', 'ceil', '-'),
    call(2, 'min', 'max', 'atan2', 'mod'),
    fc.oneof(infix('<', '<=', '>', '>=', '==', '!=', 'and', 'or'), call(3, 'if')),
  );
}
