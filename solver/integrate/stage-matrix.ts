import type { Arithmetic } from '../arithmetic/arithmetic';
import type { Dd } from '../arithmetic/dd';
import { double } from '../arithmetic/double';
import { largestMagnitude, zeros, type Vector } from '../arithmetic/vector';
import { InputError } from '../input/errors';
import { LIMITS } from '../input/limits';
import type { System } from './system';

/** Up to this size of h·J, factors in double still gain three digits in each iteration in double-double. */
const STIFFNESS_FOR_DOUBLE = 1e13;

/** The factored derivative of s coupled stage equations, Y_i − Σ W_ij f(t_j, Y_j). */
export class StageMatrix {
  private readonly jacobians: Vector[];
  private readonly factors: Vector;
  private readonly pivots: Int32Array;
  private readonly side: Vector;
  private arithmetic: Arithmetic = double;

  constructor(
    private readonly system: System,
    stages: number,
  ) {
    const unknowns = system.size * stages;
    if (unknowns > LIMITS.stageUnknowns) {
      const size = `${stages} coupled stages of ${system.size} variables`;
      throw new InputError(`${size} are more than the limit of ${LIMITS.stageUnknowns} unknowns in one step`);
    }
    this.jacobians = Array.from({ length: stages }, () => zeros(system.size ** 2));
    this.factors = zeros(unknowns ** 2);
    this.pivots = new Int32Array(unknowns);
    this.side = zeros(unknowns);
  }

  /** False if the matrix is singular. With `exact`, it has all the digits of the system's precision. */
  factor(weights: Vector, times: readonly Dd[], values: readonly Vector[], exact = false): boolean {
    const { system, jacobians } = this;
    this.evaluate(exact ? system.arithmetic : double, times, values);
    if (this.arithmetic !== system.arithmetic) {
      const stiffness = largestMagnitude(weights.hi) * Math.max(...jacobians.map(({ hi }) => largestMagnitude(hi)));
      if (stiffness > STIFFNESS_FOR_DOUBLE) this.evaluate(system.arithmetic, times, values);
    }
    system.work.factorizations++;
    this.arithmetic.stageMatrix(system.size, weights, jacobians, this.factors);
    return this.arithmetic.factor(this.factors, this.pivots);
  }

  /** `out` may be `sides`. */
  solve(sides: readonly Vector[], out: readonly Vector[]): void {
    const { hi, lo } = this.side;
    const s = sides.length;
    const n = this.system.size;
    const paired = this.arithmetic !== double;
    for (let i = 0; i < s; i++) {
      const side = sides[i];
      for (let k = 0; k < n; k++) hi[k * s + i] = side.hi[k];
      if (paired) for (let k = 0; k < n; k++) lo[k * s + i] = side.lo[k];
    }
    this.arithmetic.solve(this.factors, this.pivots, this.side);
    for (let i = 0; i < s; i++) {
      const target = out[i];
      for (let k = 0; k < n; k++) {
        target.hi[k] = hi[k * s + i];
        target.lo[k] = paired ? lo[k * s + i] : 0;
      }
    }
  }

  private evaluate(arithmetic: Arithmetic, times: readonly Dd[], values: readonly Vector[]): void {
    const field = this.system.jacobian(arithmetic.precision);
    this.arithmetic = arithmetic;
    for (let j = 0; j < values.length; j++) {
      const jacobian = this.jacobians[j];
      field(times[j], values[j], jacobian);
      // An infinite slope, as of sqrt at 0, must not stop an iteration that leads away from it.
      for (let entry = 0; entry < jacobian.hi.length; entry++) {
        if (!Number.isFinite(jacobian.hi[entry])) jacobian.hi[entry] = jacobian.lo[entry] = 0;
      }
    }
    this.system.work.jacobians += values.length;
  }
}
