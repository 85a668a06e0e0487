import katex from 'katex';
import { describe, expect, it } from 'vitest';
import { NAMED_METHODS } from '../../../../solver/methods/named';
import type { FixedMethod } from '../../../../solver/methods/method';
import { resolveMethod } from '../../../../solver/methods/resolve';
import type { MethodSpec } from '../../../../solver/methods/spec';
import type { Region } from '../../../../solver/report/figure';
import type { Result } from '../../../../solver/report/result';
import { methodFormulas } from '../../../../solver/studies/method/typeset';
import { runStudy } from '../../../../solver/studies/run';

const study = (method: MethodSpec, rest = {}) => runStudy({ kind: 'method', method, ...rest });
const texOf = (spec: MethodSpec) => methodFormulas(resolveMethod(spec) as FixedMethod).map(({ tex }) => tex);
const regionOf = (result: Result, id: string) =>
  result.figures.find((figure) => figure.id === id)?.layers.find(({ type }) => type === 'region') as Region;

/** By the even-odd rule, as the region is filled. */
function covers({ x, y }: Region, re: number, im: number) {
  let crossings = 0;
  for (let i = 1; i < x.length; i++) {
    if (y[i] > im !== y[i - 1] > im && x[i] + ((im - y[i]) * (x[i - 1] - x[i])) / (y[i - 1] - y[i]) > re) crossings++;
  }
  return crossings % 2 === 1;
}

describe('values and checks', () => {
  it('describes a tableau with roots in it', () => {
    const A = [
      ['1/2', '-sqrt(3)/6'],
      ['sqrt(3)/6', '1/2'],
    ];
    const { values, warnings } = study({ A, b: ['1/2', '1/2'] });
    expect(values).toMatchObject({ order: 3, stageOrder: 1, rInfinity: -0.5, stifflyAccurate: false, aStable: true });
    expect(warnings).toEqual([]);
  });

  it('describes BDF 3', () => {
    const { values, tables } = study('bdf-3');
    expect(values).toMatchObject({ order: 3, zeroStable: true, sigma: 0, angle: expect.closeTo(86.032367, 5) });
    expect(values.maxConstantRatio).toBeCloseTo(1.618033989, 8);
    expect(tables.rootsAtZero.modulus[1]).toBeCloseTo(Math.sqrt(2 / 11), 14);
  });

  it('gives the reason for each verdict', () => {
    const verdicts = (method: MethodSpec) => study(method).checks.map(({ status, message }) => `${status}: ${message}`);
    expect(verdicts({ A: [['1/4']], b: [1] }).slice(0, 2)).toEqual([
      expect.stringMatching(/^holds.*order 2, Σ b_\{i\} c_\{i\} is 0.25 and would have to be 1\/2/),
      'fails: |R(∞)| = 3 is above 1.',
    ]);
    expect(verdicts({ A: [[1]], b: [0.9] })[0]).toMatch(/^fails.*not consistent: Σ b_\{i\} is 0.9/);
    expect(verdicts({ alpha: [-5, 4, 1], beta: [2, 4, 0] })[1]).toMatch(/^fails.*modulus 5/);
  });

  it('warns of rounded entries, stray nodes and order lost on uneven steps', () => {
    expect(study({ A: [[0.7886751]], b: [1] }).warnings[0]).toMatch(/7 digits/);
    expect(study({ A: [[0.5]], b: [1], c: [1] }).warnings[0]).toMatch(/Node 1 is 1.*sums to 0.5.*order is 2/);
    expect(study({ alpha: [0, -1, 1], beta: ['-1/12', '2/3', '5/12'] }).warnings[0]).toMatch(/but 2.*keeps order 3/);
  });

  it('refuses the method without a tableau', () => expect(() => study('radau')).toThrow(/method: .*radau-iia-3/));
});

describe('figures', () => {
  it('draws the region of implicit Euler as the outside of a circle', () => {
    for (const method of ['implicit-euler', 'bdf-1']) {
      const region = regionOf(study(method), 'stability-region');
      const radii = region.x.map((re, i) => Math.hypot(re - 1, region.y[i])).filter((radius) => radius < 10);
      expect(radii.length).toBeGreaterThan(100);
      expect(radii.every((radius) => Math.abs(radius - 1) < 1e-5)).toBe(true);
      expect([covers(region, -50, 3), covers(region, 1, 0.1), covers(region, 2.1, 0.1)]).toEqual([true, false, true]);
    }
  });

  it.each([
    ['rk4', -2.785],
    ['adams-moulton-2', -6],
  ])('ends the real stability interval of %s at %d', (method, end) => {
    const region = regionOf(study(method), 'stability-region');
    expect([covers(region, end + 0.01, 1e-3), covers(region, end - 0.01, 1e-3)]).toEqual([true, false]);
  });

  it.each([
    ['sdirk-3', 3],
    ['gauss-7', 14],
  ])('gives the order star of %s its sectors, right up to the origin', (method, order) => {
    const star = regionOf(study(method), 'order-star');
    const ring = Array.from({ length: 200 }, (_, i) => (Math.PI * (i + 0.37)) / 100);
    const inside = ring.map((angle) => covers(star, 0.2 * Math.cos(angle), 0.2 * Math.sin(angle)));
    expect(inside.filter((now, i) => now && !inside.at(i - 1))).toHaveLength(order + 1);
  });

  it('compares methods of both families in one figure', () => {
    const { figures } = study('bdf-2', { compare: ['rk4', 'sdirk-2'] });
    const names = figures[0].layers.flatMap(({ name }) => name ?? []);
    expect(names).toEqual(['BDF 2', 'Classical Runge-Kutta', 'SDIRK 2']);
    expect(figures[0].caption).toMatch(/outside the curve: BDF 2, SDIRK 2.*inside the curve: Classical/);
    expect(new Set(figures.map(({ id }) => id)).size).toBe(figures.length);
  });
});

describe('typesetting', () => {
  it('recovers the printed forms', () => {
    const [tableau, quotient] = texOf('radau-iia-3');
    expect(tableau).toContain('\\frac{296+169\\sqrt{6}}{1800} & \\frac{88+7\\sqrt{6}}{360}');
    expect(quotient).toContain('{1 - \\frac{3}{5}\\,z + \\frac{3}{20}\\,z^{2} - \\frac{1}{60}\\,z^{3}}');
    expect(texOf('bdf-2')).toEqual(['\\frac{3}{2}\\,u_{n+2} - 2\\,u_{n+1} + \\frac{1}{2}\\,u_{n} = h \\, f_{n+2}']);
  });

  it('leaves decimals as decimals', () => {
    expect(texOf({ A: [[0.2929]], b: [1] })[0]).toContain('0.2929 & 0.2929');
    expect(texOf({ A: [['pi/4']], b: [1] })[0]).toContain('0.7853981634');
  });

  it('is valid TeX for every named method', () => {
    for (const { name } of NAMED_METHODS.filter(({ family }) => family !== 'radau')) {
      for (const tex of texOf(name)) expect(() => katex.renderToString(tex)).not.toThrow();
    }
  });
});
