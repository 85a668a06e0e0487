/** A polynomial or rational problem in C and in Python, with the very operations that Slowfold evaluates. */
import { ddAlgebra } from '../../../solver/arithmetic/operations';
import { jacobianEntries } from '../../../solver/problem/differentiate';
import { doubleSource } from '../../../solver/problem/emit';
import { evaluator } from '../../../solver/problem/evaluate';
import { ON_PARAM, type NodeId } from '../../../solver/problem/graph';
import type { Model } from '../../../solver/problem/problem';

const number = (value: number) => `(${value.toExponential()})`;

/** Assignments, and the names of the outputs. What depends on the params alone is a constant. */
function assignments({ problem: { graph }, params }: Model, outputs: NodeId[]) {
  const varies = (id: NodeId) => graph.dependence[id] & ~ON_PARAM;
  const name = (id: NodeId) => (varies(id) ? `v${id}` : number(evaluator(graph, [id])(ddAlgebra, { params })[0].hi));
  const value = (id: NodeId) => {
    const node = graph.nodes[id];
    return node.kind === 'state' ? `y[${node.index}]` : node.kind === 'time' ? 't' : doubleSource(graph, id, name);
  };
  const lines = graph.needed(outputs).filter(varies);
  return { lines: lines.map((id) => `v${id} = ${value(id)}`), names: outputs.map(name) };
}

function parts(model: Model) {
  const nodes = model.problem.variables.map(({ rate }) => rate);
  const entries = jacobianEntries(model.problem.graph, nodes);
  return {
    size: nodes.length,
    entries,
    rates: assignments(model, nodes),
    jacobian: assignments(
      model,
      entries.map(({ node }) => node),
    ),
    initial: model.initial.map((value) => number(value === 'smooth' ? NaN : value.hi)),
  };
}

export function cSource(model: Model) {
  const { size, entries, rates, jacobian, initial } = parts(model);
  const define = (name: string, { lines, names }: typeof rates, place: (k: number) => number) => [
    `static void ${name}(double t, const double *y, double *out) {`,
    ...lines.map((line) => `  const double ${line};`),
    ...names.map((value, k) => `  out[${place(k)}] = ${value};`),
    '}',
  ];
  return [
    `enum { N = ${size} };`,
    `static const double T0 = ${number(model.start.hi)}, T1 = ${number(model.end.hi)}, Y0[N] = {${initial}};`,
    ...define('rhs', rates, (k) => k),
    ...define('jac', jacobian, (k) => entries[k].column * size + entries[k].row),
    '',
  ].join('\n');
}

export function pythonSource(model: Model) {
  const { size, entries, rates, jacobian, initial } = parts(model);
  const define = (name: string, body: string[]) => [`def ${name}(t, y):`, 'y = y.tolist()', ...body].join('\n    ');
  const stores = entries.map(({ row, column }, k) => `J[${row}, ${column}] = ${jacobian.names[k]}`);
  return [
    'import numpy',
    `N, T0, T1, Y0 = ${size}, ${number(model.start.hi)}, ${number(model.end.hi)}, [${initial}]`,
    define('rhs', [...rates.lines, `return [${rates.names}]`]),
    define('jac', [...jacobian.lines, 'J = numpy.zeros((N, N))', ...stores, 'return J']),
    '',
  ].join('\n');
}
