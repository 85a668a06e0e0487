import { Dd } from '../../../arithmetic/dd';
import { zeros, type Vector } from '../../../arithmetic/vector';
import type { Field } from '../../../problem/compile';
import { divideDifferences } from './dense';
import type { Kernel, Workspace } from './kernel';
import type { ShiftedSystem } from './linear/shifted';
import type { Scheme } from './scheme';

/** The problem's f, its Jacobian by slots and that one's diagonal, for the current params. */
export interface Fields {
  readonly rates: Field;
  readonly jacobian: Field;
  readonly diagonal: Field;
}

/** out = Σ weights[j] · stage j of `stages`, into the stage of `out` that starts at `at`. */
function combine(weights: readonly number[], stages: Float64Array, n: number, out: Float64Array, at: number): void {
  for (let i = 0; i < n; i++) out[at + i] = weights[0] * stages[i];
  for (let j = 1; j < weights.length; j += 2) {
    const [first, second, from] = [weights[j], weights[j + 1], j * n];
    for (let i = 0; i < n; i++) out[at + i] += first * stages[from + i] + second * stages[from + n + i];
  }
}

/** The kernel in plain loops, for any size and any way of solving the linear systems. */
export class LoopedKernel implements Kernel {
  private readonly systems: ShiftedSystem[];
  private readonly F: Float64Array;
  private readonly R: Float64Array;
  private readonly point: Vector;
  private readonly rates: Vector;
  private readonly jacobian: Vector;

  constructor(
    private readonly scheme: Scheme,
    private readonly space: Workspace,
    private readonly fields: () => Fields,
    makeSystem: (complex: boolean) => ShiftedSystem,
  ) {
    this.systems = [makeSystem(false), ...scheme.pairs.map(() => makeSystem(true))];
    this.F = new Float64Array(scheme.stages * space.size);
    this.R = new Float64Array(scheme.stages * space.size);
    this.point = zeros(space.size);
    this.rates = zeros(space.size);
    this.jacobian = { hi: space.J, lo: new Float64Array(space.J.length) };
  }

  predict(): void {
    const { stages, c, knots, inverseT } = this.scheme;
    const { size: n, ratio, D, Z, W } = this.space;
    Z.fill(0);
    for (let j = 0; j < stages; j++) {
      for (let k = stages - 1; k >= 0; k--) {
        const distance = c[j] * ratio + (1 - knots[k]);
        for (let i = 0; i < n; i++) Z[j * n + i] = (Z[j * n + i] + D[k * n + i]) * distance;
      }
    }
    for (let j = 0; j < stages; j++) combine(inverseT[j], Z, n, W, j * n);
  }

  linearize(): number {
    this.evaluate(this.fields().jacobian, this.scheme.middle, this.jacobian);
    const { J } = this.space;
    let total = 0;
    for (let p = 0; p < J.length; p++) total += Math.abs(J[p]);
    return total;
  }

  factor(): boolean {
    const { gamma, pairs } = this.scheme;
    const { h } = this.space;
    return (
      this.systems[0].factor(gamma / h, 0) &&
      pairs.every(({ alpha, beta }, p) => this.systems[p + 1].factor(alpha / h, beta / h))
    );
  }

  iterate(): number {
    const { F, R, systems } = this;
    const { stages, gamma, pairs, T, inverseT } = this.scheme;
    const { size: n, h, W, Z } = this.space;
    for (let j = 0; j < stages; j++) {
      this.evaluate(this.fields().rates, j, this.rates);
      F.set(this.rates.hi, j * n);
    }
    for (let j = 0; j < stages; j++) combine(inverseT[j], F, n, R, j * n);
    for (let i = 0, shift = gamma / h; i < n; i++) R[i] -= shift * W[i];
    systems[0].solve(R, 0);
    for (let p = 0; p < pairs.length; p++) {
      const [alpha, beta, at] = [pairs[p].alpha / h, pairs[p].beta / h, (2 * p + 1) * n];
      for (let i = at; i < at + n; i++) {
        R[i] -= alpha * W[i] - beta * W[i + n];
        R[i + n] -= beta * W[i] + alpha * W[i + n];
      }
      systems[p + 1].solve(R, at);
    }
    for (let j = 0; j < stages; j++) combine(T[j], R, n, F, j * n);
    for (let i = 0; i < stages * n; i++) {
      W[i] += R[i];
      Z[i] += F[i];
    }
    let total = 0;
    for (let i = 0; i < n; i++) {
      const weight = this.weight(i);
      for (let j = 0; j < stages; j++) total += (F[j * n + i] * weight) ** 2;
    }
    return total / (stages * n);
  }

  finish(): void {
    this.evaluate(this.fields().rates, this.scheme.stages - 1, this.rates);
    this.space.f1.set(this.rates.hi);
    this.evaluate(this.fields().diagonal, this.scheme.stages - 1, this.rates);
    this.space.diagonal.set(this.rates.hi);
  }

  estimate(): number {
    const { F, R } = this;
    const { stages, startSlope } = this.scheme;
    const { size: n, h, f0, f1, increment, G, Z } = this.space;
    combine(startSlope, Z, n, R, 0);
    for (let i = 0; i < n; i++) R[i] = f0[i] - R[i] / h;
    combine([...G.subarray(0, stages)], Z, n, F, 0);
    this.systems[0].solve(R, 0);
    let total = 0;
    for (let i = 0; i < n; i++) {
      const weight = this.weight(i);
      total += (R[i] * weight) ** 2 + ((F[i] + G[stages] * increment[i]) * weight) ** 2 + 0 * f1[i];
    }
    return total / n;
  }

  accept(): void {
    const { stages } = this.scheme;
    const { size: n, y, f0, f1, increment, D, Z } = this.space;
    for (let i = 0; i < n; i++) y[i] += increment[i] = Z[(stages - 1) * n + i];
    f0.set(f1);
    for (let k = 0; k < stages; k++) {
      const stage = stages - 2 - k;
      for (let i = 0; i < n; i++) D[k * n + i] = (stage < 0 ? 0 : Z[stage * n + i]) - increment[i];
    }
    divideDifferences(this.scheme, D, n);
  }

  private weight(i: number): number {
    const { size, floor, y, Z } = this.space;
    return 1 / (floor + 0.5 * (Math.abs(y[i]) + Math.abs(y[i] + Z[(this.scheme.stages - 1) * size + i])));
  }

  private evaluate(field: Field, stage: number, out: Vector): void {
    const { size, t, h, earliest, latest, y, Z } = this.space;
    for (let i = 0; i < size; i++) this.point.hi[i] = y[i] + Z[stage * size + i];
    field(new Dd(Math.min(Math.max(t + this.scheme.c[stage] * h, earliest), latest), 0), this.point, out);
  }
}
