import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decimal, Dd } from '../../../solver/arithmetic/dd';
import { estimateStepCount } from '../../../solver/steps/estimate';
import { stepAt, timeAt } from '../../../solver/steps/grid';
import { evenPieces, makeGrid, refineGrid } from '../../../solver/steps/schedule';
import type { PrescribedSpec } from '../../../solver/steps/spec';
import { faultOf } from '../../support/faults';
import { between, forAll } from '../../support/property';
import { modelOf } from '../problem/samples';

const over = (interval: string) => modelOf(['param eps = 0.125', "y' = -y", 'y(0) = 1', `t = ${interval}`]);
const unit = over('0 .. 1');
const times = (spec: PrescribedSpec, model = unit) => [...makeGrid(spec, model).times.hi];
function steps(spec: PrescribedSpec, model = unit) {
  const grid = makeGrid(spec, model);
  return Array.from({ length: grid.count }, (_, n) => stepAt(grid, n).hi);
}

describe('makeGrid', () => {
  it.each<[PrescribedSpec, number[]]>([
    [{ count: 5 }, [0, 0.2, 0.4, 0.6, 0.8, 1]],
    [{ count: '2^1' }, [0, 0.5, 1]],
    [{ h: 0.3 }, [0, 0.3, 0.6, 0.9, 1]],
    [{ h: '4*eps' }, [0, 0.5, 1]],
    [{ h: 7 }, [0, 1]],
    [
      {
        pieces: [
          { until: 0.5, h: 0.2 },
          { until: 1, count: 2 },
        ],
      },
      [0, 0.2, 0.4, 0.5, 0.75, 1],
    ],
    [
      {
        pieces: [
          { until: 0.5, count: 1 },
          { until: 2.5, count: 5 },
          { until: 3, h: 1 },
        ],
      },
      [0, 0.5, 0.9, 1],
    ],
    [{ list: [0.1, 0.2] }, [0, 0.1, 0.3]],
    [{ list: ['1/2', 1] }, [0, 0.5, 1.5]],
    [{ times: [0, 'eps', 0.7] }, [0, 0.125, 0.7]],
    [{ pattern: [1, 3], count: 4 }, [0, 0.125, 0.5, 0.625, 1]],
    [{ pattern: [1, 3], count: 3 }, [0, 0.2, 0.8, 1]],
    [{ first: 0.05, ratio: 2, max: 0.3 }, [0, 0.05, 0.15, 0.35, 0.65, 0.95, 1]],
    [{ first: 0.2, ratio: 3, max: 9 }, [0, 0.2, 0.8, 1]],
    [{ first: 0.4, ratio: 1, max: 1 }, [0, 0.4, 0.8, 1]],
    [{ formula: '0.25*(1 + t)' }, [0, 0.25, 0.5625, 0.953125, 1]],
    [{ formula: 'eps*(n + 1)' }, [0, 0.125, 0.375, 0.75, 1]],
    [{ list: [0.2, 0.8], refine: 2 }, [0, 0.1, 0.2, 0.6, 1]],
  ])('lays out %j', (spec, want) => expect(times(spec)).toEqual(want));

  it('starts where the interval does', () => {
    expect(times({ h: 1.5 }, over('-2 .. 2'))).toEqual([-2, -0.5, 1, 2]);
    expect(times({ formula: 't' }, over('1 .. 5'))).toEqual([1, 2, 4, 5]);
  });

  it('gives the times to 31 digits', () => {
    expect(Math.abs(timeAt(makeGrid({ h: 0.001 }, unit), 777).sub(decimal('0.777')).hi)).toBeLessThan(1e-31);
    expect(
      Math.abs(
        timeAt(makeGrid({ count: 3 }, unit), 1)
          .mul(3)
          .sub(1).hi,
      ),
    ).toBeLessThan(1e-31);
  });

  it('leaves no sliver when h divides the interval up to rounding', () => {
    expect(makeGrid({ h: 0.004545454545454546 }, over('0 .. 0.05')).count).toBe(11);
    forAll(fc.tuple(fc.integer({ min: 1, max: 300 }), between(0.01, 100)), 60, ([count, end]) => {
      const [model, h] = [over(`0 .. ${end}`), end / count];
      for (const spec of [
        { h },
        { formula: String(h) },
        { pieces: [{ until: end, h }] },
        { first: h, ratio: 2, max: h },
      ]) {
        const grid = makeGrid(spec, model);
        expect([grid.count, timeAt(grid, grid.count)]).toEqual([count, model.end]);
      }
    });
  });

  it('draws random steps within the ratio bound, filling the interval', () => {
    forAll(fc.tuple(fc.integer(), between(1, 10)), 40, ([seed, maxRatio]) => {
      const spec = { random: { seed, maxRatio }, count: 200 };
      const h = steps(spec);
      const ratios = h.slice(1).map((step, n) => Math.max(step / h[n], h[n] / step));
      expect(Math.max(...ratios)).toBeLessThanOrEqual(maxRatio * (1 + 1e-14));
      expect(Math.max(...ratios)).toBeGreaterThanOrEqual(1 + 0.5 * (maxRatio - 1));
      expect([h.length, times(spec).at(-1)]).toEqual([200, 1]);
    });
  });

  it('draws the same random steps for ever, and others for another seed', () => {
    const draw = (seed: number) => times({ random: { seed, maxRatio: 2 }, count: 4 });
    // Saved projects depend on these. They come from the same recurrence in Python's exact integers and fractions.
    expect(draw(1)).toEqual([0, 0.19404097121613073, 0.4927848583620169, 0.666246075956852, 1]);
    expect(draw(2)).not.toEqual(draw(1));
    expect(draw(2 ** 32 + 1)).not.toEqual(draw(1));
  });

  it.each<[PrescribedSpec, RegExp]>([
    [{ count: 0 }, /^steps\.count: .*at least 1/],
    [{ count: 2.5 }, /^steps\.count: .*whole/],
    [{ h: -1 }, /^steps\.h: a step must be positive/],
    [{ h: 'epsilon' }, /^steps\.h: .*unknown name epsilon/],
    [{ h: '1/0' }, /^steps\.h: .*infinite/],
    [{ list: [0.5, -0.1] }, /^steps\.list\[1\]: a step must be positive, not -0.1/],
    [{ list: [1, 1e-20] }, /^steps\.list\[1\]: .*too small/],
    [{ times: [0.5, 1] }, /^steps\.times\[0\]: .*start/],
    [{ times: [0, 0.5, 0.5] }, /^steps\.times\[2\]: .*increase/],
    [{ pieces: [{ until: 0.5, h: 0.1 }] }, /^steps\.pieces\[0\]\.until: .*before the interval's end/],
    [
      {
        pieces: [
          { until: 0.5, h: 0.1 },
          { until: 0.4, h: 0.1 },
        ],
      },
      /^steps\.pieces\[1\]\.until/,
    ],
    [{ pattern: [1, 0], count: 4 }, /^steps\.pattern\[1\]/],
    [{ first: 0.1, ratio: 0.5, max: 1 }, /^steps\.ratio: .*at least 1/],
    [{ first: 0.5, ratio: 2, max: 0.1 }, /^steps\.first/],
    [{ formula: '0.1*t' }, /^steps\.formula: .*at t = 0, n = 0 the formula gives 0/],
    [{ formula: 'y' }, /^steps\.formula: .*unknown name y/],
    [{ random: { seed: 1, maxRatio: 0.5 }, count: 4 }, /^steps\.random\.maxRatio/],
    [{ file: 'steps.csv' }, /^steps\.file/],
  ])('refuses %j by its field', (spec, message) =>
    expect(faultOf(() => makeGrid(spec, unit)).message).toMatch(message),
  );
});

describe('refineGrid and evenPieces', () => {
  const grid = makeGrid(
    {
      pieces: [
        { until: 0.3, h: 0.1 },
        { until: 0.5, count: 2 },
        { until: 1, h: '1/6' },
      ],
    },
    unit,
  );

  it('keeps the old times exactly', () => {
    const fine = refineGrid(grid, 3);
    for (let n = 0; n <= grid.count; n++) expect(timeAt(fine, 3 * n)).toEqual(timeAt(grid, n));
  });

  it('finds the runs of equal steps, across the joints of pieces', () => {
    const summary = (parts: number) =>
      evenPieces(refineGrid(grid, parts)).map(({ from, to, h }) => [from, to, Dd.ONE.div(h).hi]);
    expect(summary(1)).toEqual([
      [0, 5, 10],
      [5, 8, 6],
    ]);
    expect(summary(1000)).toEqual([
      [0, 5000, 10_000],
      [5000, 8000, 6000],
    ]);
  });
});

describe('estimateStepCount', () => {
  it.each<PrescribedSpec>([
    { count: 70, refine: 3 },
    { h: 3e-4 },
    { times: [0, 1, 2] },
    {
      pieces: [
        { until: 0.1, h: 1e-4 },
        { until: 2, count: 900 },
      ],
    },
    { first: 1e-9, ratio: 1.01, max: 1e-3 },
    { first: 1e-9, ratio: 1.01, max: 10 },
    { formula: '1e-4*(1e-3 + t)*if(mod(n, 2) == 0, 1, 9)' },
  ])('is within a tenth for %j', (spec) => {
    expect(Math.abs(estimateStepCount(spec, unit) / makeGrid(spec, unit).count - 1)).toBeLessThan(0.1);
  });

  it('ends for a formula that never arrives', () => {
    expect(estimateStepCount({ formula: '1e-3/(n + 1)' }, unit)).toBeGreaterThan(1e7);
  });
});
