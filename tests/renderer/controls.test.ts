import { CompletionContext } from '@codemirror/autocomplete';
import { EditorState, Text } from '@codemirror/state';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { complete, diagnose } from '../../renderer/problem/language';
import { scaleAround } from '../../renderer/problem/slider';
import { changeBetween } from '../../renderer/problem/text-change';
import { respaced } from '../../renderer/study/sweep';
import { quantityText, readQuantities, readQuantity } from '../../renderer/ui/quantity';

describe('sliders', () => {
  test('that of the small parameter goes by decades', () => {
    const scale = scaleAround(1e-6, true);
    expect([scale.min, scale.positionOf(1e-6) + 10, scale.max].map(scale.valueAt)).toEqual([1e-12, 1e-5, 1]);
  });

  test('each reaches its value, and each position is that of its own value', () => {
    const values = fc.tuple(fc.integer({ min: -999, max: 999 }), fc.integer({ min: -30, max: 30 }));
    const property = fc.property(values, fc.boolean(), ([digits, exponent], small) => {
      const value = Number(`${digits}e${exponent}`);
      const { min, max, valueAt, positionOf } = scaleAround(value, small);
      expect(Math.abs(valueAt(positionOf(value)) - value)).toBeLessThanOrEqual(0.15 * Math.abs(value));
      expect(positionOf(value) >= min && positionOf(value) <= max).toBe(true);
      for (let at = min; at <= max; at += 7) expect(positionOf(valueAt(at)) - at).toBeCloseTo(0);
    });
    fc.assert(property, { seed: 2 });
  });
});

describe('typed numbers', () => {
  test('digits that a double would lose are kept as text', () => {
    const long = '0.333333333333333333333333';
    expect(['0.1', ' 1E-6 ', '1/3', long, ''].map(readQuantity)).toEqual([0.1, 1e-6, '1/3', long, undefined]);
  });

  test('a number survives its box', () => {
    const property = fc.property(
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      (value) => Number(readQuantity(quantityText(value))) === value,
    );
    fc.assert(property, { seed: 3 });
  });

  test('lists are parted by commas outside brackets, or by spaces between numerals', () => {
    expect(readQuantities('1e-3, min(1, 2); 1 - eps,')).toEqual([1e-3, 'min(1, 2)', '1 - eps']);
    expect(readQuantities('1 2 3')).toEqual([1, 2, 3]);
  });

  test('a sweep keeps its values when it becomes a list', () => {
    expect(respaced({ param: 'a', from: 1e-6, to: 1e-2, count: 3, scale: 'log' }, 'list').values).toEqual([
      1e-6, 1e-4, 1e-2,
    ]);
  });
});

describe('the problem editor', () => {
  const offers = (doc) => complete(new CompletionContext(EditorState.create({ doc }), doc.length, false))?.options;

  test('completes declared names, functions and Greek letters, but not in comments or numbers', () => {
    expect(offers("param speed = 2\nx' = sp").map(({ label }) => label)).toEqual(['speed']);
    expect(offers("x' = sq").map(({ label }) => label)).toEqual(['sqrt']);
    expect(offers('param \\ome').find(({ label }) => label === '\\omega').apply).toBe('ω');
    expect([offers('# sq'), offers("x' = 1e")]).toEqual([undefined, undefined]);
  });

  test('underlines the name at fault', () => {
    const text = Text.of(['x(0) = 1', "x' = -rate*x", 't = 0 .. 1']);
    expect(diagnose(text).map(({ from, to }) => text.sliceString(from, to))).toEqual(['rate']);
  });

  test('follows a change from outside', () => {
    const text = fc.string({ unit: fc.constantFrom('a', 'b', '\n') });
    const property = fc.property(text, text, (before, after) => {
      const { from, to, insert } = changeBetween(before, after);
      return from <= to && before.slice(0, from) + insert + before.slice(to) === after;
    });
    fc.assert(property, { seed: 4 });
  });
});
