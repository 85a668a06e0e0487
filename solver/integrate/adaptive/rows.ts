import type { Vector } from '../../arithmetic/vector';
import type { Orbit } from '../orbit';

/** A row is the time's two parts, the step that led there, its order, and the state's parts. */
const HEAD = 4;

/** Allocating costs as much as a short solve, so one buffer of this size passes from run to run. */
const SPARE_LENGTH = 2 ** 16;
let spare: Float64Array | undefined;

export interface Steps {
  readonly orbit: Orbit;
  /** For each row, the step that led to it and that step's order; NaN in the first. */
  readonly stepSizes: Float64Array;
  readonly orders: Float64Array;
}

/** The accepted steps so far. */
export class Rows {
  count = 0;
  private buffer = spare ?? new Float64Array(SPARE_LENGTH);
  private readonly width: number;

  constructor(
    private readonly size: number,
    private readonly withLowParts: boolean,
  ) {
    spare = undefined;
    this.width = HEAD + (withLowParts ? 2 : 1) * size;
  }

  add(t: number, low: number, h: number, order: number, state: Vector): void {
    const { size, width } = this;
    const at = this.count++ * width;
    if (at + width > this.buffer.length) this.grow();
    const { buffer } = this;
    const { hi } = state;
    buffer[at] = t;
    buffer[at + 1] = low;
    buffer[at + 2] = h;
    buffer[at + 3] = order;
    for (let i = 0; i < size; i++) buffer[at + HEAD + i] = hi[i];
    if (this.withLowParts) buffer.set(state.lo, at + HEAD + size);
  }

  /** Ends the run. */
  finish(failure?: string): Steps {
    const { count: rows, size, width, buffer } = this;
    const memory = new ArrayBuffer(8 * rows * (HEAD + 2 * size));
    const part = (from: number, columns: number): Float64Array => {
      const out = new Float64Array(memory, 8 * rows * from, rows * columns);
      if (from >= width) return out;
      for (let row = 0, to = 0; row < rows; row++) {
        for (let at = row * width + from, end = at + columns; at < end;) out[to++] = buffer[at++];
      }
      return out;
    };
    const times = { hi: part(0, 1), lo: part(1, 1) };
    const states = { hi: part(HEAD, size), lo: part(HEAD + size, size) };
    if (buffer.length === SPARE_LENGTH) spare = buffer;
    return { orbit: { rows, size, times, states, failure }, stepSizes: part(2, 1), orders: part(3, 1) };
  }

  private grow(): void {
    const larger = new Float64Array(2 * this.buffer.length);
    larger.set(this.buffer);
    this.buffer = larger;
  }
}
