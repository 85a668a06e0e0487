import type { Dd } from '../../arithmetic/dd';
import type { Breakdown } from './breakdown';
import type { Course } from './course';
import type { Integrator } from './integrator';

/** Attempts between two looks at the pace, and between two reports of progress. */
const PACE_WINDOW = 2 ** 14;
const REPORT_WINDOW = 2 ** 8;

/** Takes an integrator along a course, and sees when that has become hopeless. */
export class March {
  rejected = 0;
  private attempts = 0;
  private mark: { time: Dd; rejected: number };

  constructor(
    private readonly course: Course,
    private readonly integrator: Integrator,
    private readonly interval: { readonly start: Dd; readonly end: Dd },
    private readonly mostSteps: number,
    private readonly progress?: (done: number) => void,
  ) {
    this.mark = { time: interval.start, rejected: 0 };
  }

  to(stop: Dd): Breakdown | undefined {
    const { course, integrator, mostSteps } = this;
    course.aimAt(stop);
    while (!course.arrived) {
      const { wanted } = integrator;
      // Below this, a step no longer changes even the low part of the time.
      if (!(wanted > 1e-290 + 2e-16 * Math.abs(course.low))) return 'collapse';
      if (course.steps >= mostSteps) return 'limit';
      course.plan(wanted);
      if (!integrator.attempt()) this.rejected++;
      if (++this.attempts % REPORT_WINDOW === 0 && this.review()) return 'chatter';
    }
    return undefined;
  }

  /** True if steps keep failing, at a pace that would take far more of them than are allowed. */
  private review(): boolean {
    const { start, end } = this.interval;
    const { time } = this.course;
    this.progress?.(time.sub(start).hi / end.sub(start).hi);
    if (this.attempts % PACE_WINDOW !== 0) return false;
    const needed = (PACE_WINDOW * end.sub(time).hi) / time.sub(this.mark.time).hi;
    const failing = this.rejected - this.mark.rejected > PACE_WINDOW / 5;
    this.mark = { time, rejected: this.rejected };
    return failing && needed > 5 * this.mostSteps;
  }
}
