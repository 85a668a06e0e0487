import { expect, it } from 'vitest';
import { resolveMethod } from '../../../solver/methods/resolve';
import type { MethodSpec } from '../../../solver/methods/spec';

it.each<[MethodSpec, RegExp]>([
  ['bdf-7', /method: there is no method "bdf-7".*bdf-6/],
  ['euler', /implicit-euler.*radau-iia-N/],
  ['constructor', /there is no method/],
  [{ A: [[1, 0]], b: [1] }, /method\.A\[0\]: expected 1 entry, not 2/],
  [{ A: [['1/']], b: [1] }, /method\.A\[0\]\[0\]/],
  [{ A: [[1]], b: ['1/0'] }, /method\.b\[0\]/],
  [{ A: [[1e200]], b: [1] }, /method\.A\[0\]\[0\].*between/],
  [{ alpha: [1], beta: [1] }, /at least two/],
  [{ alpha: [-1, 1], beta: [1] }, /method\.beta: expected 2 entries/],
  [{ alpha: [1, 0], beta: [0, 1] }, /method\.alpha\[1\].*zero/],
  [{ alpha: [-1, 1], beta: [0, 0] }, /method\.beta.*zero/],
])('refuses %j', (spec, message) => expect(() => resolveMethod(spec)).toThrow(message));

it('reads a coefficient that cancels to rounding as zero', () => {
  expect(resolveMethod({ alpha: [-1, 1], beta: ['sqrt(2)^2/2', '1 - sqrt(2)^2/2'] })).toMatchObject({
    beta: [{ hi: 1 }, { hi: 0 }],
  });
});
