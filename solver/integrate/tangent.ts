import { Dd, sum } from '../arithmetic/dd';
import { clear, copyInto, setEntry, toEntries, toVector, zeros, type Vector } from '../arithmetic/vector';
import { isStifflyAccurate } from '../methods/structure';
import { incrementWeights, type RungeKuttaStepper } from './runge-kutta';
import { StageMatrix } from './stage-matrix';

/** The derivative of a Runge-Kutta step by its starting value, for a stiffly accurate method or an invertible A. */
export class StepTangent {
  private readonly matrix: StageMatrix;
  private readonly A: Vector;
  private readonly weights: Vector;
  /** Those of the stages, and last that of the starting value, which is R(∞). */
  private readonly combination: Vector;
  private readonly stages: Vector[];
  private readonly result: Vector;
  private readonly change: Vector;

  constructor(private readonly stepper: RungeKuttaStepper) {
    const { system, method } = stepper;
    const s = method.b.length;
    const weights = isStifflyAccurate(method)
      ? method.b.map((_, i) => (i === s - 1 ? Dd.ONE : Dd.ZERO))
      : incrementWeights(method);
    if (!weights) throw new Error('the tangent of a step needs an invertible A');
    this.combination = toVector([...weights, Dd.ONE.sub(sum(weights))]);
    this.matrix = new StageMatrix(system, s);
    this.A = toVector(method.A.flat());
    this.weights = zeros(s * s);
    this.stages = method.b.map(() => zeros(system.size));
    this.result = zeros(system.size);
    this.change = zeros(system.size);
  }

  /** Linearizes the stepper's last step, whose size was h. False if its equations are singular. */
  linearize(h: Dd): boolean {
    const { system, stageTimes, stageValues } = this.stepper;
    system.arithmetic.scale(h, this.A, this.weights);
    return this.matrix.factor(this.weights, stageTimes, stageValues, true);
  }

  /** Overwrites a change of the starting value with the change of the result. */
  private carry(change: Vector): void {
    const { stages, result, combination } = this;
    const { arithmetic } = this.stepper.system;
    for (const stage of stages) copyInto(stage, change);
    this.matrix.solve(stages, stages);
    clear(result);
    for (let i = 0; i < stages.length; i++) arithmetic.addScaled(combination, i, stages[i], result);
    arithmetic.addScaled(combination, stages.length, change, result);
    copyInto(change, result);
  }

  /** The image of the unit vector of one variable. */
  column(variable: number): Dd[] {
    const { change } = this;
    clear(change);
    setEntry(change, variable, Dd.ONE);
    this.carry(change);
    return toEntries(change);
  }
}
