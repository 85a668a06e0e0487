import { dd, type Dd } from '../arithmetic/dd';
import { ddAlgebra } from '../arithmetic/operations';
import { InputError } from '../input/errors';
import { LIMITS } from '../input/limits';
import { readFormula } from '../problem/constant';
import { evaluator } from '../problem/evaluate';
import type { Model } from '../problem/problem';
import { sliver, Timeline } from './times';

type StepRule = (t: Dd, n: number) => Dd;

/** The step at which a long schedule is first estimated, and the estimate's stride: a prime, to miss short cycles in n. */
const LONG = 20_000;
const STRIDE = 1009;

/** Counting every step of a hopeless formula would take a minute; striding over them takes a moment. */
function refuseIfEndless(rule: StepRule, from: Dd, end: Dd): void {
  let t = from;
  for (let n = LONG; n < 1.1 * LIMITS.steps; n += STRIDE) {
    const h = rule(t, n);
    t = t.add(h.mul(STRIDE));
    if (!(h.hi > 0 && t.compare(end) < 0)) return;
  }
  throw new InputError(`the formula reaches only t = ${t.hi.toPrecision(3)} within the limit of ${LIMITS.steps} steps`);
}

/** Each step from its start t and its index n, which counts from 0. The last one is cut to fit. */
export function formulaSteps(formula: string, { problem, params, start, end }: Model): Timeline {
  const { graph, node } = readFormula(formula, problem.params, ['t', 'n']);
  const evaluate = evaluator(graph, [node]);
  const rule: StepRule = (t, n) => evaluate(ddAlgebra, { states: [t, dd(n)], params })[0];
  const timeline = new Timeline(start);
  for (let n = 0, t = start; t !== end; n++) {
    if (n === LONG) refuseIfEndless(rule, t, end);
    const h = rule(t, n);
    if (!(h.hi > 0 && h.hi < Infinity)) {
      throw new InputError(`a step must be a positive number, but at t = ${t.hi}, n = ${n} the formula gives ${h.hi}`);
    }
    t = t.add(h);
    if (t.hi >= end.hi || end.sub(t).hi <= sliver(n) * h.hi) t = end;
    timeline.stepTo(t);
  }
  return timeline;
}
