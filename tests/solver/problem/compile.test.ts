import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Precision } from '../../../solver/arithmetic/arithmetic';
import { Dd, dd } from '../../../solver/arithmetic/dd';
import { ddAlgebra, type Algebra } from '../../../solver/arithmetic/operations';
import { toEntries, toVector, zeros } from '../../../solver/arithmetic/vector';
import { compile } from '../../../solver/problem/compile';
import { evaluator } from '../../../solver/problem/evaluate';
import { ON_PARAM } from '../../../solver/problem/graph';
import type { Model } from '../../../solver/problem/problem';
import { between, forAll } from '../../support/property';
import { expressions, modelOf, systemOf } from './samples';

const PRECISIONS = ['double', 'double-double'] as const;

function run({ problem: { graph }, params }: Model, outputs: number[], precision: Precision, point: Dd[]) {
  const out = zeros(outputs.length);
  compile(graph, outputs, precision)(params)(point[0], toVector(point.slice(1)), out);
  return toEntries(out);
}

const interpret = ({ problem, params }: Model, outputs: number[], point: Dd[], algebra: Algebra<Dd> = ddAlgebra) =>
  evaluator(problem.graph, outputs)(algebra, { time: point[0], states: point.slice(1), params });

const ratesIn = ({ problem }: Model) => problem.variables.map(({ rate }) => rate);
const pairs = (values: Dd[]) => values.map(({ hi, lo }) => [hi + 0, lo + 0]);

const systems = fc.array(expressions(4), { minLength: 3, maxLength: 3 }).map(systemOf);
const points = fc.array(fc.oneof(between(-2, 2), between(0, 1), fc.constantFrom(0, 1, -1)), {
  minLength: 4,
  maxLength: 4,
});

describe('compiled code', () => {
  it('gives the very digits of the evaluator in double-double', () => {
    forAll(fc.tuple(systems, points), 300, ([model, where]) => {
      const point = where.map((value) => dd(value).div(1.25));
      expect(pairs(run(model, ratesIn(model), 'double-double', point))).toEqual(
        pairs(interpret(model, ratesIn(model), point)),
      );
    });
  });

  it('rounds each single operation rightly in double', () => {
    forAll(fc.tuple(systems, points), 300, ([model, where]) => {
      const { graph } = model.problem;
      const all = graph.needed(ratesIn(model));
      const values = run(model, all, 'double', where.map(dd));
      const valueOf = (id: number) => values[all.indexOf(id)];
      for (const id of all) {
        const node = graph.nodes[id];
        let want: Dd;
        if (!('a' in node) || graph.dependence[id] === ON_PARAM) [want] = interpret(model, [id], where.map(dd));
        else if (node.kind === 'unary') want = ddAlgebra.unary(node.op, valueOf(node.a));
        else if (node.kind === 'binary') want = ddAlgebra.binary(node.op, valueOf(node.a), valueOf(node.b));
        else want = ddAlgebra.select(valueOf(node.a), valueOf(node.b), valueOf(node.c));
        const got = valueOf(id);
        expect(got.lo).toBe(0);
        if (Math.abs(got.hi - want.hi) <= 1e-15 * Math.abs(want.hi) + 1e-320) continue;
        // The sign of a zero, which decides between ±∞ and ±π, is not kept.
        const atZero = 'b' in node && (valueOf(node.a).hi === 0 || valueOf(node.b).hi === 0);
        expect(atZero ? Math.abs(got.hi) : got.hi).toBe(atZero ? Math.abs(want.hi) : want.hi);
      }
    });
  });

  it.each(PRECISIONS)('agrees with the evaluator when it is cut into parts, in %s', (precision) => {
    const n = 300;
    const lines = Array.from({ length: n }, (_, i) => [
      `u${i}' = d*(u${(i + n - 1) % n} - 2*u${i} + u${(i + 1) % n}) - if(u${i} < t, u${i}^3, sin(shared*u${i}))`,
      `u${i}(0) = 0`,
    ]);
    const model = modelOf(['param d = 1/3', 'let shared = exp(-t)/d', 't = 0 .. 1', ...lines.flat()]);
    const point = Array.from({ length: n + 1 }, (_, i) => dd(Math.cos(i + 1)));
    const want = interpret(model, ratesIn(model), point);
    const errors = run(model, ratesIn(model), precision, point).map((got, i) => Math.abs(got.sub(want[i]).hi));
    expect(Math.max(...errors)).toBeLessThanOrEqual(precision === 'double' ? 2e-15 : 0);
  });

  it.each(PRECISIONS)('writes only the positions given, and takes other params, in %s', (precision) => {
    const model = systemOf(['p*x', '7', 'q']);
    const compiled = compile(model.problem.graph, ratesIn(model), precision, [4, 0, 2]);
    const fields = [compiled([2, 3].map(dd)), compiled([5, 6].map(dd))];
    const results = fields.map((field) => {
      const out = toVector([9, 9, 9, 9, 9].map(dd));
      field(Dd.ZERO, toVector([10, 0, 0].map(dd)), out);
      return [...out.hi];
    });
    expect(results).toEqual([
      [7, 9, 3, 9, 20],
      [7, 9, 6, 9, 50],
    ]);
  });

  it('keeps a sum in the order written', () => {
    const model = systemOf(['x + y + z', 'x + (y + z)']);
    expect(run(model, ratesIn(model), 'double', [0, 1, 1e20, -1e20].map(dd)).map(({ hi }) => hi)).toEqual([0, 1, 0]);
  });

  it('computes what depends on the params alone in double-double', () => {
    const model = systemOf(['x*((1 + 1e-20*p) - 1)']);
    expect(run(model, ratesIn(model), 'double', [0, 1, 0, 0].map(dd))[0].hi / 0.7e-20).toBeCloseTo(1, 10);
  });

  it('has nothing to do for no outputs', () => {
    expect(run(systemOf([]), [], 'double', [Dd.ZERO])).toEqual([]);
  });
});
