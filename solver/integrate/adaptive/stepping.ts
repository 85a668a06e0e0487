/** What the integrators that are built on the steppers for prescribed steps share. */
import type { Dd } from '../../arithmetic/dd';
import type { Vector } from '../../arithmetic/vector';
import type { Field } from '../../problem/compile';
import type { System } from '../system';
import type { Course } from './course';
import type { Tolerance } from './integrator';

/** The system with its times held inside the course's leg, wherever a method's stages lie. */
export function confined(system: System, course: Course): System {
  const inside = (t: Dd): Dd =>
    t.compare(course.latest) > 0 ? course.latest : t.compare(course.earliest) < 0 ? course.earliest : t;
  const confine =
    (field: Field): Field =>
    (t, y, out) =>
      field(inside(t), y, out);
  return {
    ...system,
    rhs: confine(system.rhs),
    jacobian: (precision) => confine(system.jacobian(precision)),
    noise: () => confine(system.noise()),
  };
}

/** The root mean square of `error`, in units of the tolerance for a step from `before` to `after`. */
export function errorNorm(error: Vector, before: Vector, after: Vector, { rtol, atol }: Tolerance): number {
  let total = 0;
  for (let i = 0; i < error.hi.length; i++) {
    total += (error.hi[i] / (atol + 0.5 * rtol * (Math.abs(before.hi[i]) + Math.abs(after.hi[i])))) ** 2;
  }
  return Math.sqrt(total / error.hi.length);
}

/** By how much to change a step whose error, of the given order, was `norm`. */
export function stepFactor(norm: number, order: number, most: number): number {
  return norm < Infinity ? Math.min(most, Math.max(0.1, 0.85 * norm ** (-1 / (order + 1)))) : 0.25;
}
