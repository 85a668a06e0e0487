import { describe, expect, it } from 'vitest';
import { PI } from '../../../solver/arithmetic/elementary';
import { switchingTimes } from '../../../solver/problem/switching';
import { modelOf } from './samples';

const timesOf = (side: string, end = '10', params = {}) =>
  switchingTimes(modelOf(['param a = 2', `y' = ${side}`, 'y(0) = 1', `t = 0 .. ${end}`], { params }));

describe('switchingTimes', () => {
  it.each<[string, number[]]>([
    ['-y + sin(t)', []],
    ['heav(y - t) + abs(y)', []],
    ['heav(t) + heav(t - 10) + heav(t - 11)', []],
    ['heav(t - a)*y', [2]],
    ['if(t > 1 and t <= 3.5, y, 0)', [1, 3.5]],
    ['if(y > 0 and t < 4, 1, 0)', [4]],
    ['heav(t - 5)*heav(5.000000001 - t)', [5, 5.000000001]],
    ['heav(1e-12 - (t - 5)^2)', [4.999999, 5.000001]],
    ['heav(t - 1e-15)', [1e-15]],
    ['min(t, 3) + max(t^2, 49) + abs(t - 3)', [3, 7]],
    ['sign(cos(t))', [0.5, 1.5, 2.5].map((turns) => PI.mul(turns).hi)],
    ['heav(exp(-t) - 0.5)', [Math.LN2]],
    ['floor(t/3)', [3, 6, 9]],
    ['if(mod(t, 4) < 1, 1, 0)', [1, 4, 5, 8, 9]],
    ['heav(abs(t - 5) - 1)', [4, 5, 6]],
    ['heav(sqrt(t - 4) - 1)', [5]],
    ['heav(1/(t - 3))', [3]],
    ['heav(sin(t)^2 + cos(t)^2 - 2)', []],
  ])('of %s are %j', (side, want) => expect(timesOf(side).map(({ hi }) => hi)).toEqual(want));

  it('follow the params', () => expect(timesOf('heav(t - a)', '10', { a: 7 })[0].hi).toBe(7));

  it('carry the digits of double-double', () => {
    expect(Math.abs(timesOf('heav(sin(t))', '4')[0].sub(PI).hi)).toBeLessThan(1e-30);
  });

  it('miss none of a long train of narrow pulses', () => {
    expect(timesOf('heav(sin(2*pi*t) - 0.999999)', '500')).toHaveLength(1000);
  });
});
