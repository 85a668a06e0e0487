import { Dd } from '../arithmetic/dd';
import { ddAlgebra } from '../arithmetic/operations';
import { InputError, located } from '../input/errors';
import { readQuantity } from './constant';
import { evaluator } from './evaluate';
import type { Graph, NodeId } from './graph';
import { dependencyOrder, describeCycle } from './order';
import type { Overrides, Problem } from './problem';

/** The indices of the params that the expressions name. */
export function paramsUsed(graph: Graph, outputs: readonly NodeId[]): number[] {
  return graph.needed(outputs).flatMap((id) => {
    const node = graph.nodes[id];
    return node.kind === 'param' ? node.index : [];
  });
}

/** Every param's value, finite or not. An override that names its own param means the text's value of it. */
export function resolveParams(problem: Pick<Problem, 'graph' | 'params'>, overrides: Overrides['params']): Dd[] {
  const { graph, params } = problem;
  const field = (index: number): string => `params.${params[index].name}`;
  const recipes = params.map(({ definition }, index) => {
    const own = { graph, node: definition };
    const override = overrides.get(index);
    if (override === undefined) return [own];
    const given = located({ field: field(index) }, () => readQuantity(override, params));
    return paramsUsed(given.graph, [given.node]).includes(index) ? [own, given] : [given];
  });
  const order = dependencyOrder(
    params.keys(),
    (index) => recipes[index].flatMap((step) => paramsUsed(step.graph, [step.node])).filter((used) => used !== index),
    (cycle) => {
      const overridden = cycle.find((index) => overrides.has(index)) ?? cycle[0];
      throw new InputError(describeCycle(cycle.map((index) => params[index].name)), { field: field(overridden) });
    },
  );
  const values = params.map(() => Dd.ZERO);
  for (const index of order) {
    for (const step of recipes[index]) {
      values[index] =
        step.graph.valueOf(step.node) ?? evaluator(step.graph, [step.node])(ddAlgebra, { params: values })[0];
    }
  }
  return values;
}
