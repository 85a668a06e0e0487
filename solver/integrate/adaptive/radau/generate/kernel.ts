/** Writes the kernel for one problem and one number of stages. Each part does what its namesake in looped.ts does. */
import { literal } from '../../../../problem/emit';
import type { NodeId } from '../../../../problem/graph';
import { numbers, type Kernel, type Workspace } from '../kernel';
import type { Scheme } from '../scheme';
import type { Structure } from '../structure';
import { factorSource, solveSource, type Parts } from './elimination';
import { expressionSource } from './equations';
import { affine, Layout, lines, range, weighted, type Index } from './layout';

/** Up to this many operations in an iteration, it is unrolled. */
const MOST_UNROLLED = 1500;

class KernelWriter {
  private readonly layout: Layout;
  private readonly stages: number[];
  private readonly last: number;
  private readonly slots: number;

  constructor(
    private readonly structure: Structure,
    private readonly scheme: Scheme,
  ) {
    const { size, columns } = structure.pattern;
    const s = scheme.stages;
    this.slots = columns.length;
    this.layout = new Layout(size, s * (structure.rateCost + 4 * s * size + 4 * this.slots) <= MOST_UNROLLED);
    this.stages = range(s);
    this.last = s - 1;
  }

  predict(): string {
    const { layout, stages } = this;
    const { c, knots, inverseT } = this.scheme;
    const distances = (j: number): string =>
      lines(stages, (k) => `const x${j}_${k} = ${literal(c[j])} * ratio + ${literal(1 - knots[k])};`);
    const horner = (j: number): string =>
      stages.reduceRight((inner, k) => `(${inner && `${inner} + `}d${k}) * x${j}_${k}`, '');
    return `const ratio = space.ratio;
      ${lines(stages, distances)}
      ${layout.eachVariable(
        (i) => `${lines(stages, (k) => `const d${k} = ${layout.cell('D', k, i)};`)}
          ${lines(stages, (j) => `const z${j} = ${layout.cell('Z', j, i)} = ${horner(j)};`)}
          ${lines(stages, (j) => `${layout.cell('W', j, i)} = ${weighted(inverseT[j], (k) => `z${k}`)};`)}`,
      )}`;
  }

  linearize(): string {
    const { jacobian, jacobianSlots } = this.structure;
    const store = (value: string, k: number): string => `total += Math.abs(J[${jacobianSlots[k]}] = ${value});`;
    return `let total = 0; ${this.atStage(this.scheme.middle, jacobian, store)} return total;`;
  }

  factor(): string {
    const { pattern } = this.structure;
    return `const perH = 1 / space.h, gamma = ${literal(this.scheme.gamma)} * perH;
      { ${factorSource(pattern, ['gamma'], (slot) => this.realFactors(slot))} }
      ${this.eachPair((p) => factorSource(pattern, ['alpha', 'beta'], (slot) => this.pairFactors(p, slot)))}
      return true;`;
  }

  iterate(): string {
    const { layout, stages } = this;
    const { rates, pattern } = this.structure;
    const evaluate = (j: Index): string =>
      this.atStage(j, rates, (value, i) => `${layout.scratch('F', j, i)} = ${value};`);
    const pair = (p: Index, i: number): Parts => [1, 2].map((part) => layout.scratch('R', affine(2, p, part), i));
    const solvePair = (p: Index): string =>
      solveSource(
        pattern,
        (slot) => this.pairFactors(p, slot),
        (i) => pair(p, i),
      );
    return `${layout.declareScratch('F', stages.length)} ${layout.declareScratch('R', stages.length)}
      ${layout.repeat(stages.length, 'j', evaluate)}
      ${this.residuals()}
      ${this.solveReal()}
      ${layout.repeat(this.scheme.pairs.length, 'p', solvePair)}
      ${this.update()}`;
  }

  finish(): string {
    const { rates, diagonal } = this.structure;
    const place = (k: number): string => (k < rates.length ? `f1[${k}]` : `diagonal[${k - rates.length}]`);
    return this.atStage(this.last, [...rates, ...diagonal], (value, k) => `${place(k)} = ${value};`);
  }

  estimate(): string {
    const { layout, stages } = this;
    const [between, error] = [(i: Index) => layout.scratch('F', 0, i), (i: Index) => layout.scratch('R', 0, i)];
    return `${layout.declareScratch('F', 1)} ${layout.declareScratch('R', 1)}
      const floor = space.floor, perH = 1 / space.h;
      ${lines(range(stages.length + 1), (j) => `const g${j} = G[${j}];`)}
      ${layout.eachVariable(
        (i) => `${lines(stages, (j) => `const z${j} = ${layout.cell('Z', j, i)};`)}
          ${error(i)} = f0[${i}] - ${weighted(this.scheme.startSlope, (j) => `z${j}`)} * perH;
          ${between(i)} = ${stages.map((j) => `g${j} * z${j}`).join(' + ')} + g${stages.length} * increment[${i}];`,
      )}
      ${this.solveReal()}
      let total = 0;
      ${layout.eachVariable(
        (i) => `const weight = ${this.weight(i, layout.cell('Z', this.last, i))};
          const atEnd = ${error(i)} * weight, inside = ${between(i)} * weight;
          total += atEnd * atEnd + inside * inside + 0 * f1[${i}];`,
      )}
      return total * ${1 / layout.size};`;
  }

  accept(): string {
    const { layout, stages, last } = this;
    const { knots } = this.scheme;
    const differences = (level: number): string =>
      lines(
        stages.slice(level).reverse(),
        (k) => `d${k + 1} = (d${k + 1} - d${k}) * ${literal(1 / (knots[k + 1] - knots[k - level]))};`,
      );
    return `${layout.eachVariable(
      (i) => `let ${stages.map((k) => `d${k} = ${layout.cell('Z', last - k, i)}`)}, d${last + 1} = 0;
          y[${i}] += increment[${i}] = d0;
          f0[${i}] = f1[${i}];
          ${lines(stages, differences)}
          ${lines(stages, (k) => `${layout.cell('D', k, i)} = d${k + 1};`)}`,
    )}`;
  }

  /** R = T⁻¹F − ΛW/h. */
  private residuals(): string {
    const { layout, stages } = this;
    const { gamma, pairs, inverseT } = this.scheme;
    const shifted = (j: number): string => {
      const p = (j - 1) >> 1;
      if (j === 0) return 'gamma * w0';
      return j % 2 ? `alpha${p} * w${j} - beta${p} * w${j + 1}` : `beta${p} * w${j - 1} + alpha${p} * w${j}`;
    };
    return `const perH = 1 / space.h, gamma = ${literal(gamma)} * perH;
      ${lines(pairs, ({ alpha, beta }, p) => `const alpha${p} = ${alpha} * perH, beta${p} = ${beta} * perH;`)}
      ${layout.eachVariable(
        (
          i,
        ) => `${lines(stages, (j) => `const f${j} = ${layout.scratch('F', j, i)}, w${j} = ${layout.cell('W', j, i)};`)}
          ${lines(stages, (j) => `${layout.scratch('R', j, i)} = ${weighted(inverseT[j], (k) => `f${k}`)} - (${shifted(j)});`)}`,
      )}`;
  }

  /** W += R and Z += T R. */
  private update(): string {
    const { layout, stages, last } = this;
    return `const floor = space.floor;
      let total = 0;
      ${layout.eachVariable(
        (
          i,
        ) => `${lines(stages, (j) => `const r${j} = ${layout.scratch('R', j, i)}; ${layout.cell('W', j, i)} += r${j};`)}
          ${lines(stages, (j) => `const change${j} = ${weighted(this.scheme.T[j], (k) => `r${k}`)};`)}
          ${lines(stages, (j) => `const z${j} = ${layout.cell('Z', j, i)} += change${j};`)}
          const weight = ${this.weight(i, `z${last}`)};
          ${lines(stages, (j) => `const e${j} = change${j} * weight;`)}
          total += ${stages.map((j) => `e${j} * e${j}`).join(' + ')};`,
      )}
      return total * ${1 / (stages.length * layout.size)};`;
  }

  private weight(i: Index, increment: string): string {
    return `1 / (floor + 0.5 * (Math.abs(y[${i}]) + Math.abs(y[${i}] + ${increment})))`;
  }

  private solveReal(): string {
    const vector = (i: number): Parts => [this.layout.scratch('R', 0, i)];
    return solveSource(this.structure.pattern, (slot) => this.realFactors(slot), vector);
  }

  private eachPair(body: (p: Index) => string): string {
    const { layout } = this;
    const { pairs } = this.scheme;
    const shift = (part: 'alpha' | 'beta', p: Index): string => {
      const values = pairs.map((pair) => pair[part]);
      return `const ${part} = ${layout.constant(`${part}s`, values, p)} * perH;`;
    };
    return layout.repeat(pairs.length, 'p', (p) => `${shift('alpha', p)} ${shift('beta', p)} ${body(p)}`);
  }

  private realFactors(slot: number): Parts {
    return [`LU[${slot}]`];
  }

  private pairFactors(p: Index, slot: number): Parts {
    return [0, 1].map((part) => `LU[${affine(2 * this.slots, p, this.slots + 2 * slot + part)}]`);
  }

  private atStage(j: Index, outputs: readonly NodeId[], use: (value: string, position: number) => string): string {
    const { graph, fixed } = this.structure;
    const time = `space.t + ${this.layout.constant('c', this.scheme.c, j)} * space.h`;
    const state = (i: number): string => `y[${i}] + ${this.layout.cell('Z', j, i)}`;
    return expressionSource(graph, outputs, { fixed, time, state }, use);
  }
}

const PARTS = ['predict', 'linearize', 'factor', 'iterate', 'finish', 'estimate', 'accept'] as const;

/** V8 never optimizes a function of more than 60 kB of bytecode; these are generous estimates of the longest parts. */
export function suitsGeneration({ pattern, rateCost, jacobianCost }: Structure): boolean {
  const slots = pattern.columns.length;
  const bytes = [320 * slots + 40 * rateCost, 200 * slots + 180 * pattern.products, 40 * (rateCost + jacobianCost)];
  return Math.max(...bytes) <= 50_000;
}

let written = 0;

/** `fixed` holds the values of the structure's fixed nodes, and may change between solves. */
export function generateKernel(structure: Structure, scheme: Scheme, space: Workspace, fixed: Float64Array): Kernel {
  const writer = new KernelWriter(structure, scheme);
  const { stages, c, pairs } = scheme;
  const data = {
    ...space,
    space,
    K: fixed,
    F: numbers(stages * space.size),
    R: numbers(stages * space.size),
    LU: numbers(stages * space.J.length),
    c,
    alphas: pairs.map(({ alpha }) => alpha),
    betas: pairs.map(({ beta }) => beta),
  };
  // The serial number keeps V8 from sharing code between kernels, which would stop it from building the arrays in.
  const source = `'use strict'; // ${written++}
    const { space, y, f0, f1, diagonal, increment, D, G, Z, W, J, K, F, R, LU, c, alphas, betas } = data;
    return { ${lines(PARTS, (part) => `${part}() { ${writer[part]()} },`)} };`;
  return new Function('data', source)(data) as Kernel;
}
