import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { DAMPED, FORCED, once, stability } from './samples';

const relative = (got: number, want: number) => Math.abs(got / want - 1);

// From an independent computation with 60 digits.
it.each([
  ['bdf-2', [1, 3], 20, { maxRatio: 3, sigma: 0, factor: 34332275390625, growth: 3.999999999892971 }],
  ['bdf-4', [1, 2, 4, 8], 24, { maxRatio: 8, sigma: 0, factor: 36905625000000, growth: 62.76849961929402 }],
  [DAMPED, [2, 3], 20, { maxRatio: 1.5, sigma: 1 / 3, factor: 589824, growth: 1.79999999999998 }],
])('measures %j on the pattern %j', (method, pattern, count, expected) => {
  const { values } = once({ method, steps: { pattern, count } });
  for (const [name, want] of Object.entries(expected)) {
    expect(Math.abs(Number(values[name]) - want)).toBeLessThanOrEqual(1e-12 * want);
  }
});

describe('products of companion matrices', () => {
  const eps = 1e-3;
  const { tables } = once({ problem: FORCED, params: { eps }, method: DAMPED, steps: { pattern: [2, 3], count: 12 } });
  const t = [...tables.bound.t];

  /** The whole 4 × 4 matrices, with α from the slopes of the parabola through three points. */
  function products(keepsUpper: number, keepsLower: number) {
    const jacobian = (time: number) => {
      const [x, y] = [Math.cos(time), 2 + Math.sin(time)];
      return new Matrix([
        [y, keepsUpper * x],
        [keepsLower / eps, (-2 * y) / eps],
      ]);
    };
    const found = [Matrix.eye(4)];
    for (let n = 0; n + 2 < t.length; n++) {
      const [nodes, h, beta] = [t.slice(n, n + 3), t[n + 2] - t[n + 1], [0, 0.25, 0.75]];
      const [oldest, middle, newest] = nodes.map((node, i) => {
        const [a, b] = nodes.filter((other) => other !== node);
        const alpha = (h * (2 * (0.25 * nodes[1] + 0.75 * nodes[2]) - a - b)) / ((node - a) * (node - b));
        return Matrix.eye(2, 2, alpha).sub(jacobian(node).mul(h * beta[i]));
      });
      const companion = Matrix.zeros(4, 4).setSubMatrix(Matrix.eye(2), 0, 2);
      [oldest, middle].forEach((block, i) => companion.setSubMatrix(inverse(newest).mmul(block).neg(), 2, 2 * i));
      found.push(companion.mmul(found[n]));
    }
    return found;
  }

  it.each([
    ['slowDecoupled', 0, 0, 0],
    ['slowPartly', 0, 1, 0],
    ['slowCoupled', 1, 1, 0],
    ['fastDecoupled', 0, 0, 1],
    ['fastDecoupled', 0, 1, 1],
    ['fastCoupled', 1, 1, 1],
  ])('%s agrees with the dense product (A12 × %i, A21 × %i)', (column, upper, lower, variable) => {
    products(upper, lower).forEach((product, n) => {
      const norm = Math.max(...product.to2DArray().map((row) => Math.abs(row[variable]) + Math.abs(row[variable + 2])));
      expect(relative(tables.products[column][n], norm)).toBeLessThan(1e-9);
    });
  });

  it('finds growth that sets in after the starting values are forgotten', () => {
    const list = [...Array(60).fill(1e-9), ...Array.from({ length: 15 }, (_, i) => 1e-9 * 3.5 ** (i + 1))];
    const { values, checks } = once({ steps: { list }, params: { eps: 1e-10 } });
    expect(values.growth).toBeCloseTo(2, 6);
    expect(values.growthToEnd).toBeGreaterThan(1000);
    expect(checks[0]).toMatchObject({ id: 'growth', status: 'fails' });
  });

  it('fits γ', () => {
    // On Kaps's problem g_y = −(1 + 2ε), and implicit Euler divides by 1 + h(1 + 2ε)/ε.
    expect(once({ method: 'bdf-1', params: { eps: 0.01 }, steps: { count: 50 } }).values.gamma).toBeCloseTo(
      1 / 3.04,
      12,
    );
    expect(once({ method: DAMPED, params: { eps: 1e-9 } }).values.gamma).toBeCloseTo(1 / 3, 5);
  });

  it('keeps going past the range of doubles', () => {
    const { values, tables } = once({ steps: { count: 400 } });
    expect(tables.products.fastDecoupled.at(-1)).toBe(0);
    expect(tables.products.fastCoupled.at(-1)).toBeGreaterThan(1e-7);
    expect(values.gamma).toBeLessThan(0.05);
  });
});

describe('the error bound', () => {
  it('has the four terms of the theorem', () => {
    const { tables, values } = once({ method: DAMPED, steps: { count: 40 }, perturb: { x: 1e-5, y: 1e-3 } });
    const [h, gamma, n] = [1 / 40, Number(values.gamma), 20];
    let [slow, fast] = [0, 0];
    for (let j = 2; j <= n; j++) {
      slow += h ** 2 * (Math.exp(-(j - 2) * h) - Math.exp(-j * h));
      fast += 1e-6 * (h + gamma ** (n - j)) * h ** 2 * 8 * Math.exp(-2 * (j - 2) * h);
    }
    expect(relative(tables.bound.slowStart[n], 1e-5)).toBeLessThan(1e-9);
    expect(relative(tables.bound.fastStart[3], 1e-3 * (h + gamma ** 2))).toBeLessThan(1e-9);
    expect(relative(tables.bound.slowDefect[n], slow)).toBeLessThan(0.002);
    expect(relative(tables.bound.fastDefect[n], fast)).toBeLessThan(0.01);
    const ratios = tables.bound.error.map((error, row) => error / tables.bound.total[row]).slice(2);
    expect(values.constant).toBe(Math.max(...ratios));
  });

  it('gets the derivatives from the reference solution as from the exact one', () => {
    const [exact, reference] = [FORCED, FORCED.slice(0, -2)].map((problem) => once({ problem, method: 'bdf-5' }));
    expect(relative(Number(reference.values.constant), Number(exact.values.constant))).toBeLessThan(0.02);
  });

  it('finds the error constant of BDF in C', () => {
    // For a quadrature the error is h^p ∫ x^(p+1) / (k + 1), and the bound counts each step k times.
    const problem = ['param eps = 1e-8', "x' = exp(t)", "eps * y' = x - y", 'x(0) = 1', 'y(0) = smooth', 't = 0 .. 1'];
    expect(
      relative(Number(once({ problem, method: 'bdf-3', steps: { count: 200 } }).values.constant), 1 / 12),
    ).toBeLessThan(0.02);
  });

  it('measures the constants at each level and ε', () => {
    const { tables } = stability({ levels: 4, epsilons: ['1e-3', 'eps/10', 0.5] });
    expect([...tables.levels.h]).toEqual([1 / 30, 1 / 60, 1 / 120, 1 / 240]);
    expect([...tables.epsilons.eps]).toEqual([0.5, 1e-3, 1e-6, 1e-7]);
    expect([...tables.epsilons.covered]).toEqual([0, 1, 1, 1]);
  });
});

it('sees fast starting errors die and slow ones stay', () => {
  const { slow, fast } = once({ method: 'bdf-3' }).tables.startingErrors;
  // On the slow manifold x' = −x, so an error in x shrinks as the solution does, from the last starting value on.
  expect(relative(slow[30], Math.exp(-1))).toBeLessThan(0.1);
  expect(fast[30]).toBeLessThan(1e-5);
});
