import { describe, expect, it } from 'vitest';
import { expand, expectCheck, expectNear, FULLY_COUPLED, PROTHERO_ROBINSON, TWO_PIECES } from './support';

describe('the equation of Prothero and Robinson, against its closed form and a 60-digit computation', () => {
  it.each([
    {
      study: { method: 'midpoint', order: 2, steps: { count: 10 } },
      regime: 'strongly-stiff',
      starts: { e2: -0.12500000000833333 },
      remainder: { 0: 0.0012500000000833333, 1: -0.0012475222570747853, 10: 0.0012491777124351532 },
    },
    {
      study: { params: { eps: 0.01 }, steps: TWO_PIECES },
      regime: 'moderately-stiff',
      starts: {
        e1: 0.005050505050505051,
        e2: 0.0017090092847668605,
        e3: 0.00043800931465455496,
        e4: 9.139000587770502e-5,
      },
      remainder: {
        0: -0.0002568530980890382,
        10: -1.1194068175265703e-12,
        11: 2.244431353683428e-5,
        30: 6.00898592787205e-14,
      },
    },
    {
      study: { params: { eps: 0.02 }, order: 3, steps: { count: 400 } },
      regime: 'weakly-stiff',
      starts: { e1: 0.01020408163265306, e2: 0.0035054838261835346, e3: 0.0009208181398340261 },
      remainder: { 0: -2.5532127743329734e-5, 1: -2.2695224659888314e-5, 400: 2.87635901470931e-15 },
    },
    {
      study: { method: 'trapezoidal', params: { eps: 0.01 }, steps: { count: 10 } },
      regime: 'moderately-stiff',
      starts: { e2: -0.0008417508417508417, e4: 8.488362865467242e-5 },
      remainder: { 0: 8.409020054642951e-6, 1: -5.60602696513624e-6, 10: 1.4582224027172641e-7 },
    },
  ])('$study.method, $regime', ({ study, regime, starts, remainder }) => {
    const { values, tables } = expand({ problem: PROTHERO_ROBINSON, ...study });
    const { expansion } = tables;
    expect(values.regime).toBe(regime);
    expect(Object.keys(expansion).filter((name) => /^e\d/.test(name))).toEqual(
      Object.keys(starts).map((term) => `${term}.y`),
    );
    // Each term is a multiple of the solution.
    for (const [term, start] of Object.entries(starts)) {
      expansion.t.forEach((t, row) => expectNear(expansion[`${term}.y`][row], start * Math.exp(-t), 1e-13));
    }
    for (const [row, wanted] of Object.entries(remainder))
      expectNear(expansion['remainder.y'][Number(row)], wanted, 1e-9);
  });

  it.each([
    { list: [0.1, 0.2, 0.3, 0.2, 0.2] },
    { pattern: [1, 2], count: 4 },
    { pieces: [0.1, 0.3, 0.6, 1].map((until) => ({ until, count: until < 1 ? 1 : 2 })) },
  ])('takes a single step as a piece: %j', (steps) => {
    const eps = 0.01;
    const { expansion } = expand({ problem: PROTHERO_ROBINSON, params: { eps }, order: 1, steps }).tables;
    let error = 0;
    expansion.t.forEach((t, row) => {
      const h = row ? t - expansion.t[row - 1] : expansion.t[1];
      if (row) error = (error + Math.exp(-t) * (Math.expm1(h) - h)) / (1 + h / eps);
      expectNear(expansion['remainder.y'][row], error - (h * eps * Math.exp(-t)) / (2 - 2 * eps), 1e-10);
    });
  });
});

describe('Example 4, against a 60-digit computation', () => {
  it('has four terms for implicit Euler', () => {
    const { values, tables } = expand({ problem: FULLY_COUPLED });
    const wanted = [
      [0.6389695166499587, 0.4865078329910082],
      [0.3000915360554977, 0.2284880250168232],
      [-0.03487383433585411, -0.026552743329253926],
      [-0.0551010194404971, -0.04195360946816052],
    ];
    wanted.forEach((term, i) =>
      term.forEach((value, v) => expectNear(tables.expansion[`e${i + 1}.y${v + 1}`].at(-1), value, 0, 1e-9)),
    );
    expect(values).toMatchObject({ regime: 'strongly-stiff', fullExpansion: true });
  });

  it('has e₂ for the trapezoidal rule, and with it alone a full expansion', () => {
    const { values, tables } = expand({ problem: FULLY_COUPLED, method: 'trapezoidal', order: 2 });
    expectNear(tables.expansion['e2.y1'].at(-1), -0.10649491944166521, 1e-9);
    expectNear(tables.expansion['e2.y2'].at(-1), -0.08108463883183883, 1e-9);
    expect(values.fullExpansion).toBe(true);
  });
});

// Polynomials in h through the end points of 7 to 16 runs in mpmath, with 70 digits.
describe('nonlinear problems without a closed form', () => {
  const pendulum = ["x' = v", "v' = -sin(x) + cos(t)*v^2/4", 'x(0) = 1', 'v(0) = 0', 't = 0 .. 1'];
  const cubic = [
    'param eps = 1e-14',
    "x' = sin(t) - x*y/4",
    "eps*y' = x + 1 + t - y - y^3",
    'x(0) = 1',
    'y(0) = 1',
    't = 0 .. 1',
  ];
  const scalar = ["y' = -100*(y - cos(t)) + y^2", 'y(0) = 1', 't = 0 .. 1'];
  it.each([
    [
      'implicit-euler',
      'x',
      pendulum,
      [-0.265712700375, 0.225056647924, 0.0317728401442, -0.111341037337, -0.00249864607952, 0.0678312546183],
    ],
    ['midpoint', 'v', pendulum, [0.0136856777666, 0.00189585927988, -0.00073518681233]],
    ['trapezoidal', 'x', pendulum, [0.0516904002736, -0.00929700119945, 0.00132402610059]],
    [
      'implicit-euler',
      'y',
      cubic,
      [0.0529741981232, -0.0190449379791, 0.00542063704749, -0.00128550714122, 0.000196100560561, 9.81372209735e-6],
    ],
    ['midpoint', 'y', scalar, [0.0683203214295, 0.00688569360618, 0.000561430065279]],
  ])('%s has the terms up to h⁶ in %s', (method, name, problem, wanted) => {
    const { expansion } = expand({ problem, method, order: 6, precision: 'double', steps: { count: 8 } }).tables;
    wanted.forEach((value, j) =>
      expectNear(expansion[`e${((j + 1) * 6) / wanted.length}.${name}`].at(-1), value, 1e-9),
    );
  });
});

describe('the accuracy', () => {
  it('covers what double precision loses, and is too coarse for a claim', () => {
    const study = { problem: FULLY_COUPLED, method: 'trapezoidal', steps: { count: 128 } };
    const [rough, precise] = [expand({ ...study, precision: 'double' }), expand(study)];
    rough.tables.expansion['remainder.y1'].forEach((value, row) =>
      expectNear(value, precise.tables.expansion['remainder.y1'][row], 0, rough.tables.accuracy['remainder.y1'][row]),
    );
    expect(rough.warnings.join()).toMatch(/below the accuracy.*try double-double/);
    expectCheck(rough, 'remainder-order', 'inconclusive');
    expect(precise.warnings).toEqual([]);
    expectCheck(precise, 'remainder-order', 'holds', 4);
  });

  it('does not pass off noise as a term where the scheme is exact', () => {
    const result = expand({ problem: ["y' = 1", 'y(0) = 0', 't = 0 .. 1'] });
    expect(result.warnings.join()).toMatch(/below the accuracy.*everywhere.*Fewer than three digits of e1, e2/);
    expectCheck(result, 'remainder-order', 'inconclusive');
  });
});

describe('the grid', () => {
  it('carries h^i e_i over a joint, which belongs to the earlier piece', () => {
    // The first term of y' = −y is t·exp(−t)/2, for each piece with its own h.
    const { expansion } = expand({
      problem: ["y' = -y", 'y(0) = 1', 't = 0 .. 1'],
      steps: TWO_PIECES,
      order: 1,
    }).tables;
    expect([expansion.h[10], expansion.h[11]]).toEqual([0.05, 0.025]);
    expectNear(expansion['e1.y'][10], 0.25 * Math.exp(-0.5), 1e-14);
    expectNear(expansion['e1.y'][30], (2 * 0.25 + 0.25) * Math.exp(-1), 1e-14);
  });

  it('gives the same terms under another name of the scheme', () => {
    const [named, own] = ['trapezoidal', { alpha: [-2, 2], beta: [1, 1] }].map((method) =>
      expand({ problem: PROTHERO_ROBINSON, method }),
    );
    expect(own.tables.expansion).toEqual(named.tables.expansion);
  });
});
