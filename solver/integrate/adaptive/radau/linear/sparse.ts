/** LU over the slots of a pattern, row by row. The diagonal slots hold the pivots' reciprocals. */
import { MOST_GROWTH, type Pattern } from './pattern';
import type { ShiftedSystem } from './shifted';

export class SparseReal implements ShiftedSystem {
  private readonly lu: Float64Array;
  private readonly row: Float64Array;

  constructor(
    private readonly pattern: Pattern,
    private readonly jacobian: Float64Array,
  ) {
    this.lu = new Float64Array(jacobian.length);
    this.row = new Float64Array(pattern.size);
  }

  factor(shift: number): boolean {
    const { lu, row, jacobian } = this;
    const { size, order, first, diagonal, columns } = this.pattern;
    for (let rank = 0; rank < size; rank++) {
      const i = order[rank];
      for (let p = first[i]; p < first[i + 1]; p++) row[columns[p]] = -jacobian[p];
      const limit = MOST_GROWTH * (shift + Math.abs(row[i]));
      row[i] += shift;
      for (let p = first[i]; p < diagonal[i]; p++) {
        const k = columns[p];
        const multiple = (row[k] *= lu[diagonal[k]]);
        for (let q = diagonal[k] + 1, end = first[k + 1]; q < end; q++) row[columns[q]] -= multiple * lu[q];
        if (!(Math.abs(row[i]) <= limit)) return false;
      }
      row[i] = 1 / row[i];
      for (let p = first[i]; p < first[i + 1]; p++) lu[p] = row[columns[p]];
    }
    return true;
  }

  solve(b: Float64Array, at: number): void {
    const { lu } = this;
    const { size, order, first, diagonal, columns } = this.pattern;
    for (let rank = 0; rank < size; rank++) {
      const i = order[rank];
      let value = b[at + i];
      for (let p = first[i], end = diagonal[i]; p < end; p++) value -= lu[p] * b[at + columns[p]];
      b[at + i] = value;
    }
    for (let rank = size - 1; rank >= 0; rank--) {
      const i = order[rank];
      let value = b[at + i];
      for (let p = diagonal[i] + 1, end = first[i + 1]; p < end; p++) value -= lu[p] * b[at + columns[p]];
      b[at + i] = value * lu[diagonal[i]];
    }
  }
}

export class SparseComplex implements ShiftedSystem {
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  private readonly rowRe: Float64Array;
  private readonly rowIm: Float64Array;

  constructor(
    private readonly pattern: Pattern,
    private readonly jacobian: Float64Array,
  ) {
    [this.re, this.im] = [new Float64Array(jacobian.length), new Float64Array(jacobian.length)];
    [this.rowRe, this.rowIm] = [new Float64Array(pattern.size), new Float64Array(pattern.size)];
  }

  factor(shiftRe: number, shiftIm: number): boolean {
    const { re, im, rowRe, rowIm, jacobian } = this;
    const { size, order, first, diagonal, columns } = this.pattern;
    for (let rank = 0; rank < size; rank++) {
      const i = order[rank];
      for (let p = first[i]; p < first[i + 1]; p++) {
        rowRe[columns[p]] = -jacobian[p];
        rowIm[columns[p]] = 0;
      }
      const limit = MOST_GROWTH * (shiftRe + Math.abs(rowRe[i]));
      rowRe[i] += shiftRe;
      rowIm[i] = shiftIm;
      for (let p = first[i]; p < diagonal[i]; p++) {
        const k = columns[p];
        const x = rowRe[k] * re[diagonal[k]] - rowIm[k] * im[diagonal[k]];
        const y = rowRe[k] * im[diagonal[k]] + rowIm[k] * re[diagonal[k]];
        rowRe[k] = x;
        rowIm[k] = y;
        for (let q = diagonal[k] + 1, end = first[k + 1]; q < end; q++) {
          rowRe[columns[q]] -= x * re[q] - y * im[q];
          rowIm[columns[q]] -= x * im[q] + y * re[q];
        }
        if (!(Math.abs(rowRe[i]) + Math.abs(rowIm[i]) <= limit)) return false;
      }
      const scale = 1 / (rowRe[i] * rowRe[i] + rowIm[i] * rowIm[i]);
      rowRe[i] *= scale;
      rowIm[i] *= -scale;
      for (let p = first[i]; p < first[i + 1]; p++) {
        re[p] = rowRe[columns[p]];
        im[p] = rowIm[columns[p]];
      }
    }
    return true;
  }

  solve(b: Float64Array, at: number): void {
    const { re, im } = this;
    const { size, order, first, diagonal } = this.pattern;
    for (let rank = 0; rank < size; rank++) {
      const i = order[rank];
      this.subtract(b, at, i, first[i], diagonal[i]);
    }
    for (let rank = size - 1; rank >= 0; rank--) {
      const i = order[rank];
      this.subtract(b, at, i, diagonal[i] + 1, first[i + 1]);
      const x = b[at + i];
      const y = b[at + size + i];
      b[at + i] = x * re[diagonal[i]] - y * im[diagonal[i]];
      b[at + size + i] = x * im[diagonal[i]] + y * re[diagonal[i]];
    }
  }

  /** Takes from entry i the product of a run of slots with the vector. */
  private subtract(b: Float64Array, at: number, i: number, from: number, to: number): void {
    const { re, im } = this;
    const { size, columns } = this.pattern;
    let x = b[at + i];
    let y = b[at + size + i];
    for (let p = from; p < to; p++) {
      const j = at + columns[p];
      x -= re[p] * b[j] - im[p] * b[j + size];
      y -= re[p] * b[j + size] + im[p] * b[j];
    }
    b[at + i] = x;
    b[at + size + i] = y;
  }
}
