/** An orbit of the method that starts near the slow manifold and lands on given slow values. */
import { Dd } from '../../arithmetic/dd';
import { apply, identity, linearSolver, multiply, submatrix, transpose, type DdMatrix } from '../../arithmetic/matrix';
import { toEntries, toVector } from '../../arithmetic/vector';
import { pick, shifted } from '../../integrate/roots';
import { RungeKuttaStepper } from '../../integrate/runge-kutta';
import { jacobianAt, type System } from '../../integrate/system';
import { StepTangent } from '../../integrate/tangent';
import type { RungeKutta } from '../../methods/method';
import { sizeIn, type Point } from '../common/branch';
import { range } from '../common/collections';
import type { SlowFast } from '../common/slow-fast';

/** A point of a graph y = σ(x), with the graph's slope there. */
export interface GraphPoint extends Point {
  readonly slope: DdMatrix;
}

export interface Image extends GraphPoint {
  /** The factor by which the step multiplies a small offset from the graph. */
  readonly factor: DdMatrix;
  /** How a change of the slow variables after the step comes from one before it, along the graph. */
  readonly back: DdMatrix;
  /** The derivative of the new slow variables by the old fast ones. */
  readonly coupling: DdMatrix;
}

export interface Shot {
  readonly points: readonly GraphPoint[];
  /** For each point, the product of the factors of the steps before it: what is left there of an offset at the start. */
  readonly products: readonly DdMatrix[];
}

const plus = (a: readonly Dd[], b: readonly Dd[]): Dd[] => a.map((entry, i) => entry.add(b[i]));
const minus = (a: readonly Dd[], b: readonly Dd[]): Dd[] => a.map((entry, i) => entry.sub(b[i]));
/** Without slow variables the inner dimension is zero, and the product has empty rows. */
const addProduct = (a: DdMatrix, sign: number, b: DdMatrix, c: DdMatrix): Dd[][] => {
  const product = multiply(b, c);
  return a.map((row, i) => row.map((entry, j) => entry.add((product[i][j] ?? Dd.ZERO).mul(sign))));
};

export class Shooter {
  private readonly stepper: RungeKuttaStepper;
  private readonly tangent: StepTangent;

  constructor(
    readonly form: SlowFast,
    readonly system: System,
    method: RungeKutta,
  ) {
    this.stepper = new RungeKuttaStepper(system, method);
    this.tangent = new StepTangent(this.stepper);
  }

  /** The largest relative error that rounding in f has left in a step. */
  get stall(): number {
    return this.stepper.findings.stall;
  }

  /** The graph transform: one step from a point of a graph, to a point of the graph's image. */
  advance({ t, state, slope }: GraphPoint, h: Dd): Image | undefined {
    const { slow, fast } = this.form;
    const y = toVector(state);
    const jumps = this.stepper.findings.jumps.length;
    if (this.stepper.step(t, h, y, y) || this.stepper.findings.jumps.length > jumps || !this.tangent.linearize(h))
      return undefined;
    const map = transpose(range(state.length).map((v) => this.tangent.column(v)));
    const [coupling, own] = [submatrix(map, slow, fast), submatrix(map, fast, fast)];
    const solve = linearSolver(addProduct(submatrix(map, slow, slow), 1, coupling, slope));
    if (!solve) return undefined;
    const back = transpose(identity(slow.length).map(solve));
    const next = multiply(addProduct(submatrix(map, fast, slow), 1, own, slope), back);
    return {
      t: t.add(h),
      state: toEntries(y),
      slope: next,
      factor: addProduct(own, -1, next, coupling),
      back,
      coupling,
    };
  }

  /**
   * Corrects `guesses` into an orbit whose last slow values are theirs. It is Newton's method on all steps at once:
   * fast corrections go forwards and slow ones backwards, the direction in which each is determined.
   */
  land(guesses: readonly Point[]): Shot | undefined {
    const { slow, fast } = this.form;
    const { unit, round } = this.system.arithmetic;
    const all = range(this.system.size);
    const slope = this.reducedSlope(guesses[0]);
    if (!slope) return undefined;
    let points = guesses.map(({ t, state }): GraphPoint => ({ t, state: state.map(round), slope }));

    for (let pass = 0, before = Infinity; pass < 12; pass++) {
      // The fast correction at point n is slope · (slow correction) + lifts[n].
      const lifts = [fast.map(() => Dd.ZERO)];
      const drifts: Dd[][] = [];
      const images: Image[] = [];
      for (let n = 0; n + 1 < points.length; n++) {
        const image = this.advance(points[n], points[n + 1].t.sub(points[n].t));
        if (!image) return undefined;
        const defect = minus(image.state, points[n + 1].state);
        images.push(image);
        drifts.push(plus(apply(image.coupling, lifts[n]), pick(defect, slow)));
        lifts.push(
          plus(apply(image.factor, lifts[n]), minus(pick(defect, fast), apply(image.slope, pick(defect, slow)))),
        );
        points[n + 1] = { ...points[n + 1], slope: image.slope };
      }

      let largest = 0;
      let shift = slow.map(() => Dd.ZERO);
      points = [...points];
      for (let n = points.length - 1; n >= 0; n--) {
        if (n < images.length) shift = apply(images[n].back, minus(shift, drifts[n]));
        const lift = plus(apply(points[n].slope, shift), lifts[n]);
        const state = shifted(shifted(points[n].state, slow, shift), fast, lift).map(round);
        const size = Math.max(sizeIn(all, state), sizeIn(all, guesses[guesses.length - 1].state), Number.MIN_VALUE);
        largest = Math.max(largest, ...[...shift, ...lift].map(({ hi }) => Math.abs(hi) / size));
        points[n] = { ...points[n], state };
      }
      // What is left after a correction is about its square.
      const stalls = largest > before / 2;
      if (largest <= (stalls ? 1 : 0.01) * Math.sqrt(unit)) {
        const products = [identity(fast.length)];
        images.forEach(({ factor }, n) => products.push(multiply(factor, products[n])));
        return { points, products };
      }
      if (!(largest < 10) || (stalls && pass > 3)) return undefined;
      before = largest;
    }
    return undefined;
  }

  /** −g_y⁻¹ g_x. */
  private reducedSlope({ t, state }: Point): DdMatrix | undefined {
    const { slow, fast } = this.form;
    const jacobian = jacobianAt(this.system, t, state);
    const solve = linearSolver(submatrix(jacobian, fast, fast));
    const columns = solve && slow.map((v) => solve(fast.map((row) => jacobian[row][v].neg())));
    return columns && fast.map((_, i) => columns.map((column) => column[i]));
  }
}
