/** Solves a problem to a tolerance, with steps of the solver's own choosing. */
import type { Precision } from '../../arithmetic/arithmetic';
import type { Dd } from '../../arithmetic/dd';
import { toEntries, toVector } from '../../arithmetic/vector';
import { LIMITS } from '../../input/limits';
import type { Method } from '../../methods/method';
import type { Model } from '../../problem/problem';
import { switchingTimes } from '../../problem/switching';
import { arithmeticOf, type Work } from '../system';
import { describeBreakdown, type Breakdown } from './breakdown';
import { steppingIntegrator } from './choose';
import { Course } from './course';
import type { Integrator, Tolerance } from './integrator';
import { March } from './march';
import { Polynomials, type DenseOutput } from './radau/dense';
import { Radau } from './radau/radau';
import { Rows, type Steps } from './rows';
import { branchingOf } from './smoothness';
import { attainable } from './tolerance';

export interface AdaptiveOptions extends Tolerance {
  readonly precision: Precision;
  readonly initial: readonly Dd[];
  /** Increasing times that are to be among the rows. */
  readonly stops?: readonly Dd[];
  /** Whether to keep what `dense` needs. */
  readonly dense?: boolean;
  readonly mostSteps?: number;
  readonly progress?: (done: number) => void;
}

export interface AdaptiveWork extends Work {
  readonly steps: number;
  readonly rejected: number;
}

export interface AdaptiveRun extends Steps {
  readonly warnings: string[];
  readonly work: AdaptiveWork;
  /** Only `radau` in double has it. */
  readonly dense?: DenseOutput;
}

/** How far inside a leg f is evaluated: a few roundings of t. */
const MARGIN: Record<Precision, number> = { double: 2 ** -50, 'double-double': 2 ** -96 };

function travel(model: Model, options: AdaptiveOptions, course: Course, integrator: Integrator, march: March) {
  const { precision, stops = [] } = options;
  const switches = branchingOf(model.problem).onTime;
  let next = 0;
  for (const end of switches ? [...switchingTimes(model), model.end] : [model.end]) {
    course.beginLeg(end, switches ? MARGIN[precision] : 0);
    let breakdown: Breakdown | undefined = integrator.restart() ? undefined : 'undefined';
    for (; !breakdown && next < stops.length && stops[next].hi < end.hi; next++) {
      if (stops[next].hi > course.t) breakdown = march.to(stops[next]);
    }
    breakdown ??= march.to(end);
    if (breakdown) return breakdown;
  }
  return undefined;
}

/** The rows are the accepted steps, and the last is the interval's end unless the orbit has a `failure`. */
export function solveAdaptive(model: Model, method: Method, options: AdaptiveOptions): AdaptiveRun {
  const { precision, initial } = options;
  const size = initial.length;
  const tolerance = attainable(options, precision);
  const state = toVector(initial.map(arithmeticOf(precision).round));
  const rows = new Rows(size, precision !== 'double');
  const course = new Course(rows, model.start, state);
  const polynomials = options.dense ? new Polynomials(size) : undefined;
  const isOwn = method.family === 'radau' && precision === 'double';
  const integrator = isOwn
    ? new Radau(model, tolerance, course, state, polynomials)
    : steppingIntegrator(model, method, precision, tolerance, course, state);

  const mostSteps = Math.min(options.mostSteps ?? LIMITS.steps, Math.floor(LIMITS.cells / size));
  const march = new March(course, integrator, model, mostSteps, options.progress);
  const breakdown = travel(model, options, course, integrator, march);
  const { time: t, h, steps } = course;
  const { orbit, stepSizes, orders } = rows.finish(
    breakdown &&
      describeBreakdown(breakdown, { model, tolerance, initial, t, state: toEntries(integrator.state), h, steps }),
  );
  const { evaluations, jacobians, factorizations } = integrator.work;
  return {
    orbit,
    stepSizes,
    orders,
    warnings: tolerance.warnings.concat(integrator.warnings()),
    work: { steps, rejected: march.rejected, evaluations, jacobians, factorizations },
    dense: isOwn ? polynomials?.over(orbit) : undefined,
  };
}
