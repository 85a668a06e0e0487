import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formOf, FORMS, graded, inForm, refinedInto } from '../../../renderer/schedule/forms';
import { findHazards, multistepOf } from '../../../renderer/schedule/hazards';
import { describeFault, layOut, standIn } from '../../../renderer/schedule/layout';
import { moveJoint, piecesOf, remove, rescale, resize, split, withPieces } from '../../../renderer/schedule/pieces';
import { factorFigure, stepsFigure } from '../../../renderer/schedule/plots';
import { bindProblem } from '../../../solver/problem/bind';
import { parseProblem } from '../../../solver/problem/parse';
import type { Curve } from '../../../solver/report/figure';
import { stepsSchema, type StepsSpec } from '../../../solver/steps/spec';

const modelUntil = (end: string) =>
  bindProblem(parseProblem(`param mu = 1e-3\nmu * z' = -z\nz(0) = 1\nt = 0 .. ${end}`));
const model = modelUntil('2');
const sequenceOf = (steps: StepsSpec, on = model) => layOut(steps, on).sequence!;
const two = {
  pieces: [
    { until: 1, count: 10 },
    { until: 2, h: '50*mu' },
  ],
};

describe('pieces', () => {
  const pieces = piecesOf(two, model);

  test('keep their step sizes, and their expressions, when a joint moves', () => {
    expect(moveJoint(pieces, 0, 0.5)).toEqual([{ until: 0.5, count: 5 }, two.pieces[1]]);
    expect(moveJoint(pieces, 0, 2)).toBeUndefined();
  });

  test('take a whole number of steps when they are dragged', () => {
    expect(resize(pieces, 1, 0.26)).toEqual([two.pieces[0], { until: 2, count: 4 }]);
    expect(resize(pieces, 1, 1e-30)[1]).toEqual({ until: 2, count: 100_000 });
  });

  test('give their span to a neighbour when they are deleted', () => {
    expect(remove(pieces, 1)).toEqual([{ until: 2, count: 20 }]);
    expect(remove(pieces, 0)).toEqual([two.pieces[1]]);
  });

  test('come from even steps by a split, and keep the refinement', () => {
    const even = { count: 8, refine: 2 };
    expect(withPieces(even, rescale(piecesOf(even, model), 0, 2))).toEqual({ count: 4, refine: 2 });
    expect(withPieces(even, split(piecesOf(even, model), 0, 0.5)!)).toEqual({
      pieces: [
        { until: 0.5, count: 2 },
        { until: 2, count: 6 },
      ],
      refine: 2,
    });
  });

  test('fill the interval after any run of edits', () => {
    const irrational = modelUntil('2*pi');
    const edit = fc.tuple(fc.nat(3), fc.nat(), fc.integer({ min: 1, max: 700 }));
    const property = fc.property(fc.array(edit, { maxLength: 12 }), (edits) => {
      let steps: StepsSpec = { count: 20 };
      for (const [kind, which, amount] of edits) {
        const pieces = piecesOf(steps, irrational);
        const [index, value] = [which % pieces.length, amount / 100];
        const joint = pieces[index + 1] && moveJoint(pieces, index, value);
        const edited = [split(pieces, index), joint, resize(pieces, index, value), remove(pieces, index)][kind];
        if (edited) steps = withPieces(steps, edited);
      }
      expect(sequenceOf(steps, irrational).times.at(-1)).toBe(2 * Math.PI);
    });
    fc.assert(property, { seed: 5, numRuns: 200 });
  });
});

describe('forms', () => {
  test.each(FORMS.map(({ value }) => value))('any schedule passes into the form %s', (form) => {
    for (const sequence of [undefined, sequenceOf(two), sequenceOf({ random: { seed: 1, maxRatio: 3 }, count: 50 })]) {
      const steps = stepsSchema.parse(inForm(form, model, sequence));
      expect([formOf(steps), layOut(steps, model).fault]).toEqual([form, undefined]);
    }
  });

  test('even steps, pieces and lists pass into each other unchanged', () => {
    const listed = inForm('list', model, sequenceOf(two));
    expect(sequenceOf(inForm('pieces', model, sequenceOf(listed))).times).toEqual(sequenceOf(two).times);
    expect(inForm('h', model, sequenceOf({ count: 80 }))).toEqual({ h: 0.025 });
    expect(sequenceOf(inForm('h', model, sequenceOf({ count: 7 }))).steps).toHaveLength(7);
  });

  test('grading starts at the small parameter, by its name', () => {
    expect(graded(model, sequenceOf(two))).toEqual({ first: 'mu', ratio: 1.2, max: 0.1 });
  });

  test('refinement can be taken back', () => {
    expect(sequenceOf(refinedInto(two, 4)).steps).toHaveLength(120);
    expect(refinedInto(refinedInto(two, 4), 1)).toEqual(two);
  });

  test('a fault is told in the words of the form', () => {
    const told = (steps: StepsSpec) => describeFault(layOut(steps, model).fault!);
    expect(told({ pieces: [two.pieces[0], { until: 2, h: -1 }] })).toBe('Piece 2: a step must be positive, not -1.');
    expect(told({ count: '' })).toBe('A number is missing.');
  });

  test('a long schedule is laid out only on request, and one past the limit is refused', () => {
    expect(layOut({ formula: '1e-6' }, model).withheld).toBeGreaterThan(1.5e6);
    expect(layOut({ count: 3e5 }, model)).toEqual({ withheld: 3e5 });
    expect(layOut({ count: 3e5 }, model, true).sequence?.steps).toHaveLength(3e5);
    expect(layOut({ h: 1e-9 }, model).fault?.reason).toContain('the limit');
  });

  test('without a problem, a schedule is drawn on its own interval', () => {
    expect([two, { times: [3, 4] }, { count: 3 }].map((steps) => standIn(steps).end.hi)).toEqual([2, 4, 1]);
  });
});

describe('marks', () => {
  // Σ β ζ^i = ζ (3ζ + 1)/4, so σ = 1/3, and σΩ² < 1 up to Ω = √3.
  const damped = multistepOf({ alpha: [0, -1, 1], beta: [0, '1/4', '3/4'] });
  const sequence = sequenceOf({ list: [0.0005, 0.0008, 0.001, 0.0017, 0.003, 0.001] });

  test('stand on the steps that break h ≥ ε or σΩ² < 1', () => {
    const hazards = findHazards(sequence, 1e-3, damped);
    const { layers } = stepsFigure({ sequence, hazards, others: [], hidden: new Set(), logTime: false });
    const marked = (name: string) => [...(layers.find((layer) => layer.name === name) as Curve).y];
    expect(marked('breaks h ≥ ε')).toEqual([0.0005, 0.0008]);
    expect(marked('breaks σΩ² < 1')).toEqual([0.003, 0.001]);
    expect(hazards.verdicts[1].text).toBe('2 steps break σΩ² < 1: σΩ² = 3, and Ω must stay below 1.73.');
  });

  test('tell of steady growth past the limit of BDF2, 1 + √2', () => {
    const verdicts = (ratio: number) =>
      findHazards(sequenceOf({ first: 1e-6, ratio, max: 1 }), undefined, multistepOf('bdf-2')).verdicts;
    expect(verdicts(2.4).map(({ holds }) => holds)).toEqual([true]);
    expect(verdicts(2.42).map(({ holds }) => holds)).toEqual([true, false]);
  });

  test('the stability factor is drawn as it builds up, even past the largest double', () => {
    const drawn = (steps: StepsSpec) => {
      const sequence = sequenceOf(steps);
      const hazards = findHazards(sequence, undefined, undefined);
      return (factorFigure({ sequence, hazards, others: [], hidden: new Set(), logTime: false }).layers[0] as Curve).y;
    };
    expect([...drawn(two)]).toEqual([1, 1, expect.closeTo(2.25, 12), expect.closeTo(2.25, 12)]);
    expect(drawn({ pattern: [1, 2], count: 2001 }).at(-1)).toBeCloseTo(1000 * Math.log10(4 * 2.25), 6);
  });
});
