import { double } from '../../../../arithmetic/double';
import { zeros, type Vector } from '../../../../arithmetic/vector';
import type { Pattern } from './pattern';
import type { ShiftedSystem } from './shifted';

/** LU with row exchanges, for when diagonal pivots are unsafe. A complex entry is a real block of two by two. */
export class Pivoted implements ShiftedSystem {
  private readonly width: number;
  private readonly matrix: Vector;
  private readonly pivots: Int32Array;
  private readonly side: Vector;

  constructor(
    private readonly pattern: Pattern,
    private readonly jacobian: Float64Array,
    complex: boolean,
  ) {
    this.width = complex ? 2 : 1;
    this.pivots = new Int32Array(this.width * pattern.size);
    this.matrix = zeros(this.pivots.length ** 2);
    this.side = zeros(this.pivots.length);
  }

  factor(re: number, im: number): boolean {
    const { width, jacobian } = this;
    const { size, first, columns } = this.pattern;
    const a = this.matrix.hi.fill(0);
    const n = width * size;
    for (let i = 0; i < size; i++) {
      for (let part = 0; part < width; part++) {
        const row = (width * i + part) * n;
        for (let p = first[i]; p < first[i + 1]; p++) a[row + width * columns[p] + part] = -jacobian[p];
        a[row + width * i + part] += re;
        if (width === 2) a[row + 2 * i + 1 - part] = part ? im : -im;
      }
    }
    return double.factor(this.matrix, this.pivots);
  }

  solve(b: Float64Array, at: number): void {
    const { width, side } = this;
    const { size } = this.pattern;
    for (let part = 0; part < width; part++) {
      for (let i = 0; i < size; i++) side.hi[width * i + part] = b[at + part * size + i];
    }
    double.solve(this.matrix, this.pivots, side);
    for (let part = 0; part < width; part++) {
      for (let i = 0; i < size; i++) b[at + part * size + i] = side.hi[width * i + part];
    }
  }
}
