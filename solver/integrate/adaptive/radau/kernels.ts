import type { Dd } from '../../../arithmetic/dd';
import { ddAlgebra } from '../../../arithmetic/operations';
import { compile, type Compiled } from '../../../problem/compile';
import { evaluator, type Evaluator } from '../../../problem/evaluate';
import type { Model, Problem } from '../../../problem/problem';
import { generateKernel, suitsGeneration } from './generate/kernel';
import { numbers, Workspace, type Kernel } from './kernel';
import { Pivoted } from './linear/pivoted';
import type { ShiftedSystem } from './linear/shifted';
import { SparseComplex, SparseReal } from './linear/sparse';
import { LoopedKernel, type Fields } from './looped';
import { radauScheme } from './scheme';
import { analyzeStructure, type Structure } from './structure';

/** One problem's kernels, each made when first needed. Other params change their numbers and none of their code. */
export class Kernels {
  readonly structure: Structure;
  readonly space: Workspace;
  private readonly fixed: Float64Array;
  private readonly evaluateFixed: Evaluator;
  private readonly usualKernels: Kernel[] = [];
  private readonly pivotingKernels: Kernel[] = [];
  private params: readonly Dd[] = [];
  private compiled?: Record<keyof Fields, Compiled>;
  private bound?: Fields;

  constructor(problem: Problem) {
    const { graph, pattern, fixed } = (this.structure = analyzeStructure(problem));
    this.space = new Workspace(pattern.size, pattern.columns.length);
    this.fixed = numbers(fixed.length);
    this.evaluateFixed = evaluator(graph, fixed);
  }

  bind(params: readonly Dd[]): void {
    if (params === this.params) return;
    this.params = params;
    this.bound = undefined;
    this.evaluateFixed(ddAlgebra, { params }).forEach(({ hi }, i) => (this.fixed[i] = hi));
  }

  /** With diagonal pivots: generated code if the problem is small, else loops. */
  usual(stages: number): Kernel {
    return (this.usualKernels[stages] ??= this.makeUsual(stages));
  }

  pivoting(stages: number): Kernel {
    const make = (complex: boolean): ShiftedSystem => new Pivoted(this.structure.pattern, this.space.J, complex);
    return (this.pivotingKernels[stages] ??= this.looped(stages, make));
  }

  private makeUsual(stages: number): Kernel {
    const { structure, space } = this;
    const { pattern } = structure;
    if (suitsGeneration(structure)) return generateKernel(structure, radauScheme(stages), space, this.fixed);
    return this.looped(stages, (complex) => new (complex ? SparseComplex : SparseReal)(pattern, space.J));
  }

  private looped(stages: number, makeSystem: (complex: boolean) => ShiftedSystem): Kernel {
    return new LoopedKernel(radauScheme(stages), this.space, () => (this.bound ??= this.bindFields()), makeSystem);
  }

  private bindFields(): Fields {
    const { graph, rates, jacobian, jacobianSlots, diagonal } = this.structure;
    this.compiled ??= {
      rates: compile(graph, rates, 'double'),
      jacobian: compile(graph, jacobian, 'double', jacobianSlots),
      diagonal: compile(graph, diagonal, 'double'),
    };
    const { compiled, params } = this;
    return { rates: compiled.rates(params), jacobian: compiled.jacobian(params), diagonal: compiled.diagonal(params) };
  }
}

const kernelsOf = new WeakMap<Problem, Kernels>();

export function kernelsFor({ problem, params }: Model): Kernels {
  let kernels = kernelsOf.get(problem);
  if (!kernels) kernelsOf.set(problem, (kernels = new Kernels(problem)));
  kernels.bind(params);
  return kernels;
}
