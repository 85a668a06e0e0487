import type { Vector } from '../../../arithmetic/vector';
import type { Model } from '../../../problem/problem';
import type { Work } from '../../system';
import type { Course } from '../course';
import { firstStep, type Integrator, type Tolerance } from '../integrator';
import { branchingOf } from '../smoothness';
import { polynomialAt, type Polynomials } from './dense';
import type { Kernel, Workspace } from './kernel';
import { kernelsFor, type Kernels } from './kernels';
import { estimateTolerance, P, preferredStages } from './policy';
import { radauScheme, type Scheme } from './scheme';

export class Radau implements Integrator {
  wanted = NaN;
  readonly state: Vector;
  readonly work: Work = { evaluations: 0, jacobians: 0, factorizations: 0 };
  private readonly kernels: Kernels;
  private readonly space: Workspace;
  private readonly smooth: boolean;
  private readonly preferred: number;
  private readonly newtonTolerance: number;
  private scheme: Scheme;
  private usual: Kernel;
  private kernel: Kernel;
  private errorTolerance = NaN;
  private lastStep = NaN;
  private lastRoot = NaN;
  private factoredStep = NaN;
  private needsJacobian = true;
  private huge = false;
  private rate = NaN;
  private iterations = 0;
  private failures = 0;
  private trouble = 0;
  private calm = 0;
  private shrink = NaN;

  constructor(
    model: Model,
    private readonly tolerance: Tolerance,
    private readonly course: Course,
    initial: Vector,
    private readonly polynomials?: Polynomials,
  ) {
    const { rtol, atol } = tolerance;
    this.kernels = kernelsFor(model);
    this.space = this.kernels.space;
    this.space.y.set(initial.hi);
    this.space.floor = atol / rtol;
    this.state = { hi: this.space.y, lo: initial.lo };
    this.smooth = !branchingOf(model.problem).onState;
    this.preferred = preferredStages(rtol);
    this.newtonTolerance = Math.max(P.kappa * rtol, 1e-15);
    this.scheme = radauScheme(this.preferred);
    this.usual = this.kernel = this.kernels.usual(this.preferred);
    this.useStages(this.preferred);
  }

  restart(): boolean {
    const { space, course } = this;
    space.t = course.t;
    space.h = 0;
    space.earliest = course.earliest.hi;
    space.latest = course.latest.hi;
    space.Z.fill(0);
    space.D.fill(0);
    space.slope.fill(0);
    this.kernel.finish();
    this.work.evaluations++;
    space.f0.set(space.f1);
    this.wanted = firstStep(space.y, space.f0, this.tolerance, course);
    this.lastStep = Infinity;
    this.lastRoot = NaN;
    this.needsJacobian = true;
    this.rate = 1;
    return space.f0.every(Number.isFinite);
  }

  attempt(): boolean {
    const { space, course } = this;
    const { h } = course;
    space.t = course.t;
    space.h = h;
    space.ratio = h / this.lastStep;
    space.interpolation = this.lastStep < Infinity ? P.interp : 0;
    this.kernel.predict();
    const fresh = this.needsJacobian;
    if (!this.prepare() || !this.solveStages()) {
      this.needsJacobian = true;
      return this.reject(fresh || this.failures > 0 ? this.shrink : 0.9);
    }
    this.kernel.finish();
    this.work.evaluations++;
    const error = this.kernel.estimate() / (this.errorTolerance * this.errorTolerance);
    const { stages } = this.scheme;
    const fourth = Math.sqrt(Math.sqrt(Math.max(error, 1e-30)));
    const root = stages === 5 ? Math.cbrt(fourth) : stages === 3 ? Math.sqrt(fourth) : Math.sqrt(Math.sqrt(fourth));
    const safety = P.safe;
    if (!(error <= 1)) return this.reject(error < Infinity && this.failures < 2 ? Math.max(0.1, safety / root) : 0.25);

    let factor = safety / root;
    const predicted = (factor * space.ratio * this.lastRoot) / root;
    if (predicted < factor) factor = predicted;
    if (this.iterations > 1) factor = Math.min(factor, Math.max(P.thH / this.rate, 0.8));
    factor = Math.max(0.2, Math.min(factor, this.failures > 0 ? 1 : P.grow));
    this.needsJacobian = this.rate > P.thJ;
    this.wanted = !this.needsJacobian && factor >= 1 && factor <= 1.2 ? h : h * factor;
    this.lastRoot = Math.max(root, stages === 3 ? 0.3 : stages === 5 ? 0.46 : 0.56);
    this.lastStep = h;
    this.kernel.accept();
    if (course.advance(this.state, 2 * stages - 1)) this.polynomials?.keep(course.row, this.scheme, h, space.D);
    this.failures = 0;
    return true;
  }

  warnings(): string[] {
    return [];
  }

  private reject(factor: number): boolean {
    this.wanted = this.course.h * factor;
    if (++this.failures >= 3) {
      this.lastStep = Infinity;
      this.needsJacobian = true;
    }
    return false;
  }

  private useStages(stages: number): void {
    const { rtol } = this.tolerance;
    this.errorTolerance = this.smooth ? estimateTolerance(rtol, stages) : rtol;
  }

  private prepare(): boolean {
    const { space } = this;
    if (this.needsJacobian) {
      const size = this.usual.linearize();
      this.work.jacobians++;
      this.huge = !(size < 1e150);
      if (this.huge) space.J.forEach((entry, p) => (space.J[p] = Number.isFinite(entry) ? entry : 0));
      this.needsJacobian = false;
    } else if (space.h === this.factoredStep) return true;
    this.work.factorizations++;
    this.factoredStep = space.h;
    this.kernel = this.usual;
    if (!this.huge && space.h > 1e-150 && space.h < 1e150 && this.usual.factor()) return true;
    this.kernel = this.kernels.pivoting(this.scheme.stages);
    this.shrink = 0.5;
    return this.kernel.factor();
  }

  private solveStages(): boolean {
    const { kernel, newtonTolerance } = this;
    const { stages } = this.scheme;
    const most = P.iters + stages - 3;
    let last = 0;
    let rate = Math.sqrt(Math.max(this.rate, 1e-16));
    this.shrink = 0.5;
    for (let k = 1; k <= most; k++) {
      const change = Math.sqrt(kernel.iterate());
      this.work.evaluations += stages;
      if (!(change < Infinity)) return false;
      if (k > 1) rate = change / last;
      if (change <= newtonTolerance * 0.1 || change * rate <= newtonTolerance * (1 - rate)) {
        this.iterations = k;
        this.rate = Math.min(rate, 0.5);
        return true;
      }
      if (k > 1 && rate >= 1) return false;
      if (k > 2) {
        let left = change / (1 - rate);
        for (let m = k; m <= most; m++) left *= rate;
        if (left > newtonTolerance) return false;
      }
      last = change;
    }
    return false;
  }
}
