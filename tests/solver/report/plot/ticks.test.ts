import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isDrawable, type ScaleKind } from '../../../../solver/report/plot/frame';
import { ticksFor } from '../../../../solver/report/plot/ticks';

const ticks = (kind: ScaleKind, min: number, max: number, length = 400, integer = false) =>
  ticksFor(kind, { min, max }, { length, integer, need: (label) => 7 * label.length + 14 });
const labels = (...args: Parameters<typeof ticks>) => ticks(...args).major.map((tick) => tick.label);

/** A label as a reader takes it. */
const read = (text: string) =>
  Number(
    text
      .normalize('NFKC')
      .replaceAll('−', '-')
      .replaceAll(' ', '')
      .replace(/^([+-]?)\^/, '$11^')
      .replace(/×?\^/, 'e'),
  );
const spelled = (text: string) => read(text.replace(/10(?=[⁻⁰¹²³⁴-⁹])/, '^'));

test('logarithmic ticks are powers of ten, however small', () => {
  expect(labels('log', 1e-31, 1e-27)).toEqual(['10⁻³¹', '10⁻³⁰', '10⁻²⁹', '10⁻²⁸', '10⁻²⁷']);
  expect(labels('log', 0.015, 0.6)).toEqual(['0.02', '0.05', '0.1', '0.2', '0.5']);
});

test('small values share a factor, and a narrow range an offset', () => {
  expect(ticks('linear', 0, 3e-12)).toMatchObject({ note: '×10⁻¹²', major: { 2: { label: '1.0', value: 1e-12 } } });
  expect(ticks('linear', 1 - 2e-10, 1 + 2e-10).note).toBe('×10⁻¹⁰ + 1');
  expect(ticks('linear', -1, 1)).toMatchObject({ note: '', major: { 0: { label: '−1.0' } } });
});

test('an axis of whole numbers has no other ticks', () => {
  expect(labels('linear', 0.8, 3.2, 600, true)).toEqual(['1', '2', '3']);
});

test('on any range, the labels with their note spell the values at which they stand', () => {
  const range = fc.record({
    kind: fc.constantFrom<ScaleKind>('linear', 'log'),
    mantissa: fc.integer({ min: -9999, max: 9999 }),
    exponent: fc.integer({ min: -280, max: 280 }),
    width: fc.integer({ min: -130, max: 150 }),
    length: fc.integer({ min: 60, max: 1800 }),
  });
  fc.assert(
    fc.property(range, ({ kind, mantissa, exponent, width, length }) => {
      const min = (kind === 'log' ? Math.abs(mantissa) : mantissa) * 1.0371 * 10 ** exponent;
      const max = min + Math.abs(min) * 10 ** (width / 10);
      fc.pre(isDrawable({ min, max }, kind));
      const { major, note } = ticks(kind, min, max, length);
      const [, factor = '1', offset = '0'] = /^(?:×(\S+))? ?([+−] .*)?$/.exec(note) ?? [];
      const slack = 0.02 * (max - min);
      expect(major.length).toBeGreaterThanOrEqual(2);
      expect(new Set(major.map((tick) => tick.label)).size).toBe(major.length);
      for (const { label, value } of major) {
        expect(Math.abs(spelled(label) * spelled(factor) + spelled(offset) - value)).toBeLessThanOrEqual(
          1e-15 * Math.max(Math.abs(min), Math.abs(max)),
        );
        expect(value >= min - slack && value <= max + slack).toBe(true);
      }
    }),
    { seed: 2, numRuns: 1500 },
  );
});

test('labels keep their distance on a logarithmic axis of less than a decade', () => {
  const range = { min: 0.0037, max: 0.016 };
  const { major } = ticksFor('log', range, { length: 320, need: () => 46 });
  const pixels = major.map(({ value }) => (320 * Math.log(value)) / Math.log(range.max / range.min));
  expect(major.length).toBeGreaterThan(1);
  expect(Math.min(...pixels.slice(1).map((pixel, i) => pixel - pixels[i]))).toBeGreaterThan(46);
});
