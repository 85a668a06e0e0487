import type { Precision } from '../arithmetic/arithmetic';
import { Dd } from '../arithmetic/dd';
import { ddAlgebra } from '../arithmetic/operations';
import { addPairs, dividePairs, LOW, multiplyPairs } from '../arithmetic/pairs';
import { toVector, zeros, type Vector } from '../arithmetic/vector';
import { doubleSource, literal, pairSource, type Pair } from './emit';
import { evaluator } from './evaluate';
import { ON_PARAM, ON_STATE, ON_TIME, type Graph, type NodeId } from './graph';
import { rememberingTimes, timeTerms } from './time-cache';

/** Evaluates expressions at (t, y) into `out`. */
export type Field = (t: Dd, y: Vector, out: Vector) => void;

/** Compiled once; giving it other params compiles nothing. */
export type Compiled = (params: readonly Dd[]) => Field;

/** V8 does not optimize very long functions, so longer code is cut into parts that share an array of slots. */
const PART_LENGTH = 400;

const RUNTIME = { Dd, ddAlgebra, addPairs, multiplyPairs, dividePairs, LOW };
type Factory = (runtime: typeof RUNTIME, k: Vector, s: Vector) => Field;

/** Straight-line code that writes `outputs[i]` to entry `positions[i]`, and leaves other entries alone. */
export function compile(
  graph: Graph,
  outputs: readonly NodeId[],
  precision: Precision,
  positions: readonly number[] = outputs.map((_, i) => i),
): Compiled {
  const timed = precision === 'double' ? [] : timeTerms(graph, outputs);
  const needed = graph.needed(outputs);
  // What depends on the params alone is computed when they are given, and in double-double.
  const fixed = needed.filter((id) => graph.dependence[id] === ON_PARAM);
  const steps = needed.filter((id) => graph.dependence[id] & (timed.length > 0 ? ON_STATE : ON_STATE | ON_TIME));
  const fixedIndex = new Map([...fixed, ...timed].map((id, i) => [id, i]));
  const slot = new Map(steps.map((id, i) => [id, i]));
  const inLocals = steps.length + outputs.length <= PART_LENGTH;
  const entry = (array: string, i: number | undefined): Pair => [`${array}h[${i}]`, `${array}l[${i}]`];

  const name = (id: NodeId): Pair => {
    const constant = graph.valueOf(id);
    if (constant) return [literal(constant.hi), literal(constant.lo)];
    if (fixedIndex.has(id)) return entry('k', fixedIndex.get(id));
    return inLocals ? [`h${slot.get(id)}`, `l${slot.get(id)}`] : entry('s', slot.get(id));
  };
  const move = (to: Pair, from: Pair): string =>
    precision === 'double' ? `${to[0]} = ${from[0]};` : `${to[0]} = ${from[0]}; ${to[1]} = ${from[1]};`;
  const compute = (id: NodeId): string => {
    const node = graph.nodes[id];
    if (node.kind === 'time') return move(name(id), ['t.hi', 't.lo']);
    if (node.kind === 'state') return move(name(id), entry('y', node.index));
    if (precision === 'double-double') return pairSource(graph, id, name(id), name);
    return `${name(id)[0]} = ${doubleSource(graph, id, (operand) => name(operand)[0])};`;
  };

  const statements = [...steps.map(compute), ...outputs.map((id, i) => move(entry('o', positions[i]), name(id)))];
  const factory = link(statements, inLocals ? steps.flatMap(name) : []);
  const evaluateFixed = evaluator(graph, fixed);
  const compiledTerms = timed.length > 0 ? compile(graph, timed, precision) : undefined;
  return (params) => {
    const known = toVector([...evaluateFixed(ddAlgebra, { params }), ...timed.map(() => Dd.ZERO)]);
    const field = factory(RUNTIME, known, zeros(inLocals ? 0 : steps.length));
    const terms = compiledTerms?.(params);
    if (!terms) return field;
    const setTime = rememberingTimes((t, out) => terms(t, out, out), timed.length, known, fixed.length);
    return (t, y, out) => {
      setTime(t);
      field(t, y, out);
    };
  };
}

function link(statements: readonly string[], locals: readonly string[]): Factory {
  const parts: string[] = [];
  for (let from = 0; from === 0 || from < statements.length; from += PART_LENGTH) {
    parts.push(`(t, y, out) => {
      const { hi: yh, lo: yl } = y, { hi: oh, lo: ol } = out;
      let ${['r', ...locals]};
      ${statements.slice(from, from + PART_LENGTH).join('\n')}
    }`);
  }
  const source = `'use strict';
    const { ${Object.keys(RUNTIME)} } = runtime, { hi: kh, lo: kl } = k, { hi: sh, lo: sl } = s;
    const parts = [${parts}];
    return parts.length === 1 ? parts[0] : (t, y, out) => { for (const part of parts) part(t, y, out); };`;
  return new Function('runtime', 'k', 's', source) as Factory;
}
