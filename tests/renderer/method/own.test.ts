import { expect, test } from 'vitest';
import { cellsOf, withEntry } from '../../../renderer/method/cells';
import { describeFailure, factsOf } from '../../../renderer/method/facts';
import { copyOf, resized } from '../../../renderer/method/own';
import type { FixedMethod } from '../../../solver/methods/method';
import { NAMED_METHODS } from '../../../solver/methods/named';
import { resolveMethod } from '../../../solver/methods/resolve';
import type { MethodSpec } from '../../../solver/methods/spec';

const fixed = (spec: MethodSpec) => resolveMethod(spec) as FixedMethod;
const coefficients = (method: FixedMethod) =>
  method.family === 'multistep' ? [...method.alpha, ...method.beta] : [...method.A.flat(), ...method.b, ...method.c];

test('a copy of a named method is spelled as the books print it', () => {
  expect(copyOf(fixed('radau-iia-2'))).toEqual({
    A: [
      ['5/12', '-1/12'],
      ['3/4', '1/4'],
    ],
    b: ['3/4', '1/4'],
  });
  expect(copyOf(fixed('radau-iia-3'))).toMatchObject({ b: ['(16-sqrt(6))/36', '(16+sqrt(6))/36', '1/9'] });
  expect(copyOf(fixed('radau-ia-1'))).toEqual({ A: [[1]], b: [1], c: [0] });
  expect(copyOf(fixed('adams-moulton-2'))).toEqual({ alpha: [0, -1, 1], beta: ['-1/12', '2/3', '5/12'], vary: 'beta' });
});

test('a copy of any named method keeps its double-double digits', () => {
  for (const { name } of NAMED_METHODS.filter(({ family }) => family !== 'radau')) {
    const original = coefficients(fixed(name));
    const errors = coefficients(fixed(copyOf(fixed(name)))).map((entry, i) => Math.abs(entry.sub(original[i]).hi));
    expect(Math.max(...errors), name).toBeLessThan(1e-28);
  }
});

test.each(['radau-iia-2', 'bdf-3'])('one more stage or step leaves %s what it was', (name) => {
  const copy = copyOf(fixed(name));
  const size = 'A' in copy ? 2 : 3;
  expect(factsOf(fixed(resized(copy, size + 1))).phrases[0]).toBe('order 3');
  expect(resized(resized(copy, size + 1), size)).toEqual(copy);
});

test('each cell has its own fault, and a ragged tableau is mended by an edit', () => {
  const spec = { A: [['1/2', 'sqrt(-1)'], ['1/']], b: [1, 0] };
  const cells = cellsOf(spec);
  expect(cells.flat().flatMap((cell) => (cell?.fault ? cell.name : []))).toEqual(['a_{12}', 'a_{21}', 'a_{22}']);
  expect(withEntry(spec, cells[1][1]!, 3)).toEqual({ ...spec, A: [spec.A[0], [3, 0]] });
  expect(spec.A[1]).toEqual(['1/']);
});

test('the condition that bars the next order is named with both of its sides', () => {
  const { phrases, failedCondition } = factsOf(fixed({ A: [['1/3']], b: [1] }));
  expect(phrases).toEqual(expect.arrayContaining(['order 1', 'R(∞) = −2', 'not A-stable']));
  expect(describeFailure(failedCondition!)).toBe('Order 2 needs Σ b_{i} c_{i} = 1/2, but it is 0.3333.');
});
