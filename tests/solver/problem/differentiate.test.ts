import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Dd, dd } from '../../../solver/arithmetic/dd';
import { ddAlgebra } from '../../../solver/arithmetic/operations';
import { TaylorAlgebra } from '../../../solver/arithmetic/taylor';
import { compile } from '../../../solver/problem/compile';
import { differentiate, jacobianEntries, roundingBounds } from '../../../solver/problem/differentiate';
import { evaluator } from '../../../solver/problem/evaluate';
import { Graph } from '../../../solver/problem/graph';
import { toVector, zeros } from '../../../solver/arithmetic/vector';
import { between, forAll } from '../../support/property';
import { expressions, systemOf } from './samples';

/** One equation, with its value and its derivatives by x, at (x, 1, 1). */
function alongX(side: string) {
  const { problem, params } = systemOf([side]);
  const { graph } = problem;
  const nodes = [problem.variables[0].rate];
  for (let k = 0; k < 2; k++) nodes.push(...differentiate(graph, [nodes[k]], graph.state(0)));
  const at = (node: number, x: number) =>
    evaluator(graph, [node])(ddAlgebra, { time: Dd.ONE, states: [x, 1, 1].map(dd), params })[0].hi + 0;
  return { graph, params, nodes, at };
}

describe('symbolic derivatives', () => {
  it('agree with differences, by every variable and by t', () => {
    const DELTA = 1e-10;
    let compared = 0;
    const point = fc.array(between(0.1, 1.9), { minLength: 4, maxLength: 4 });
    forAll(fc.tuple(fc.array(expressions(4), { minLength: 3, maxLength: 3 }), point), 400, ([sides, where]) => {
      const { problem, params } = systemOf(sides);
      const { graph } = problem;
      const rates = problem.variables.map(({ rate }) => rate);
      const at = (nodes: number[], column = 0, shift = 0) => {
        const moved = where.map((value, i) => dd(value + 0.013 * (i + Math.PI)).add(i === column ? shift : 0));
        return evaluator(graph, nodes)(ddAlgebra, { states: moved, time: moved[3], params });
      };
      const entries = jacobianEntries(graph, rates);
      const byTime = differentiate(graph, rates, graph.time());
      for (let column = 0; column < 4; column++) {
        const nodes = rates.map(
          (_, row) => entries.find((e) => e.row === row && e.column === column)?.node ?? graph.zero,
        );
        const [before, here, after] = [-DELTA, 0, DELTA].map((shift) => at(rates, column, shift));
        at(column < 3 ? nodes : byTime).forEach((slope, row) => {
          const [left, right] = [here[row].sub(before[row]).div(DELTA), after[row].sub(here[row]).div(DELTA)];
          const scale = 1 + Math.abs(here[row].hi) + Math.abs(left.hi);
          // Kinks, poles and expressions that pass through ∞ have no derivative to compare with.
          const regular = Math.abs(left.sub(right).hi) < 1e-8 * scale;
          if (!regular || (!Number.isFinite(slope.hi) && (left.hi === 0 || passesSingularity(row)))) return;
          expect(Math.abs(left.add(right).div(2).sub(slope).hi)).toBeLessThan(1e-14 * scale);
          if (slope.hi !== 0) compared++;
        });
      }
      function passesSingularity(row: number) {
        return at(graph.needed([rates[row]])).some(({ hi }) => !Number.isFinite(hi) || hi === 0);
      }
    });
    expect(compared).toBeGreaterThan(500);
  });

  it.each([
    ['sqrt(max(x, 0))', -1],
    ['max(x, 0)^0.5', -1],
    ['max(x, 0)^p', -1],
    ['sqrt(x*heav(x))', -1],
    ['if(x > 0, log(x), 2)', -1],
    ['1/(1 + exp(1000*x))', 1],
    ['1/(1 + exp(1000*x))', 0.705],
    ['3/cosh(1000*x)^2', 1],
    ['(y - 1)^x', 2],
  ])('are 0, not NaN, where %s is flat', (side, x) => {
    const { graph, params, nodes, at } = alongX(side);
    expect(Math.abs(at(nodes[1], x))).toBeLessThan(1e-300);
    const out = zeros(1);
    compile(graph, [nodes[1]], 'double')(params)(Dd.ONE, toVector([x, 1, 1].map(dd)), out);
    expect(Math.abs(out.hi[0])).toBeLessThan(1e-300);
    expect(at(roundingBounds(graph, [nodes[0]])[0], x)).not.toBeNaN();
  });

  it('stay infinite where the slope is', () => {
    const { nodes, at } = alongX('sqrt(2*x*y)');
    expect(at(nodes[1], 0)).toBe(Infinity);
  });

  it.each([
    ['sqrt(1 + x^2)', 1],
    ['(1 + x^2)^-1', -2],
    ['x/(1 + exp(x))', -0.5],
  ])('of %s can be differentiated and expanded again where a factor vanishes', (side, second) => {
    const { graph, nodes, at } = alongX(side);
    expect(at(nodes[2], 0)).toBe(second);
    const [series] = evaluator(graph, [nodes[1]])(new TaylorAlgebra(3), { states: [[Dd.ZERO, Dd.ONE]] });
    expect(series[1].hi).toBe(second);
  });

  it('leave out the entries that are identically zero', () => {
    const { graph, variables } = systemOf(['y*p', 'heav(x) + t', 'x + z - x']).problem;
    const entries = jacobianEntries(
      graph,
      variables.map(({ rate }) => rate),
    );
    expect(entries.map(({ row, column }) => `${row}${column}`)).toEqual(['01', '22']);
  });

  it('keep a partial sum that is used twice apart from the whole', () => {
    const { nodes, at } = alongX('(x + y + x^2)*(x + y)');
    expect(at(nodes[1], 2)).toBe(5 * 3 + 7);
  });

  it('of long sums take work in proportion to their terms', () => {
    const graph = new Graph();
    const states = Array.from({ length: 2000 }, (_, i) => graph.state(i));
    const rows = [1, 2, 3, 4, 5].map((weight) =>
      states.reduce(
        (total, state) => graph.binary('add', total, graph.binary('mul', graph.constant(weight), state)),
        graph.zero,
      ),
    );
    // Term by term, the partial sums would hold 10 million entries, and pass the limit.
    expect(jacobianEntries(graph, [...rows, ...states.slice(5)])).toHaveLength(5 * 2000 + 1995);
  });
});

describe('roundingBounds', () => {
  it('sees the terms that cancel', () => {
    const { graph, nodes, at } = alongX('(x + 1e8) - 1e8');
    expect(at(roundingBounds(graph, [nodes[0]])[0], 1)).toBe(1e8 + 3);
  });
});
