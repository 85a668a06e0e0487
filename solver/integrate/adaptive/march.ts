import type { Precision } from '../../arithmetic/arithmetic';
import type { Dd } from '../../arithmetic/dd';
import { LIMITS } from '../../input/limits';
import type { Model } from '../../problem/problem';
import { pulseLimiter } from '../../problem/pulses';
import { switchingTimes } from '../../problem/switching';
import { makeSystem } from '../system';
import { formatDigits } from '../words';
import type { Breakdown } from './breakdown';
import type { Course } from './course';
import type { Integrator } from './integrator';
import { atolAboveRounding } from './noise';
import { branchingOf } from './smoothness';

export interface MarchOptions {
  readonly precision: Precision;
  /** Increasing times that are to be among the rows. */
  readonly stops?: readonly Dd[];
  readonly mostSteps?: number;
  readonly progress?: (done: number) => void;
}

/** How far inside a leg f is evaluated: a few roundings of t. */
const MARGIN: Record<Precision, number> = { double: 2 ** -50, 'double-double': 2 ** -96 };

/** Attempts between two reports of progress, two looks at rounding, and two looks at the pace. */
const REPORT_PERIOD = 2 ** 6;
const NOISE_PERIOD = 2 ** 11;
const PACE_PERIOD = 2 ** 14;

/** Takes an integrator along a course, and sees when that has become hopeless. */
export class March {
  rejected = 0;
  warning?: string;
  private attempts = 0;
  private rejectedAtNoise = 0;
  private pace: { time: Dd; rejected: number };
  private readonly mostSteps: number;
  private readonly longestAt?: (t: number) => number;

  /** `tolerance` is the integrator's; its atol is raised if it turns out to be below rounding. */
  constructor(
    private readonly model: Model,
    private readonly course: Course,
    private readonly integrator: Integrator,
    private readonly tolerance: { readonly rtol: number; atol: number },
    private readonly options: MarchOptions,
  ) {
    this.pace = { time: model.start, rejected: 0 };
    this.mostSteps = Math.min(options.mostSteps ?? LIMITS.steps, Math.floor(LIMITS.cells / model.initial.length));
    if (branchingOf(model.problem).forced) this.longestAt = pulseLimiter(model);
  }

  run(): Breakdown | undefined {
    const { model, course, integrator } = this;
    const { precision, stops = [] } = this.options;
    const switches = branchingOf(model.problem).onTime;
    let next = 0;
    for (const end of switches ? [...switchingTimes(model), model.end] : [model.end]) {
      course.beginLeg(end, switches ? MARGIN[precision] : 0);
      let breakdown: Breakdown | undefined = integrator.restart() ? undefined : 'undefined';
      for (; !breakdown && next < stops.length && stops[next].hi < end.hi; next++) {
        if (stops[next].hi > course.t) breakdown = this.to(stops[next]);
      }
      breakdown ??= this.to(end);
      if (breakdown) return breakdown;
    }
    return undefined;
  }

  private to(stop: Dd): Breakdown | undefined {
    const { course, integrator, mostSteps, longestAt } = this;
    course.aimAt(stop);
    while (!course.arrived) {
      const { wanted } = integrator;
      // Below this, a step no longer changes even the low part of the time.
      if (!(wanted > 1e-290 + 2e-16 * Math.abs(course.low))) return 'collapse';
      if (course.steps >= mostSteps) return 'limit';
      course.plan(longestAt ? Math.min(wanted, longestAt(course.t)) : wanted);
      if (!integrator.attempt()) this.rejected++;
      if (++this.attempts % REPORT_PERIOD !== 0) continue;
      this.options.progress?.((course.t - this.model.start.hi) / (this.model.end.hi - this.model.start.hi));
      if (this.attempts % NOISE_PERIOD === 0) this.allowForRounding();
      if (this.attempts % PACE_PERIOD === 0 && this.isHopeless()) return 'chatter';
    }
    return undefined;
  }

  private allowForRounding(): void {
    const { model, course, integrator, tolerance } = this;
    const failing = this.rejected - this.rejectedAtNoise > NOISE_PERIOD / 20;
    this.rejectedAtNoise = this.rejected;
    if (!failing) return;
    const system = makeSystem(model, this.options.precision);
    const raised = atolAboveRounding(system, tolerance, course.time, integrator.state, integrator.wanted);
    if (!raised) return;
    tolerance.atol = raised.atol;
    // The pace so far says nothing of that to come.
    this.pace.rejected = this.rejected;
    const { name } = model.problem.variables[raised.variable];
    this.warning = `The tolerance is below the rounding in ${name}', so atol was raised, to ${raised.atol} by t = ${formatDigits(course.t, 4)}.`;
  }

  /** True if steps keep failing, at a pace that would take far more of them than are allowed. */
  private isHopeless(): boolean {
    const { time } = this.course;
    const needed = (PACE_PERIOD * this.model.end.sub(time).hi) / time.sub(this.pace.time).hi;
    const failing = this.rejected - this.pace.rejected > PACE_PERIOD / 5;
    this.pace = { time, rejected: this.rejected };
    return failing && needed > 5 * LIMITS.steps;
  }
}
