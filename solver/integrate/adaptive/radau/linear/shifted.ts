/** Solves (σI − J) x = b for one shift σ. A complex vector is its real parts followed by its imaginary parts. */
export interface ShiftedSystem {
  /** False if the factors cannot be trusted. */
  factor(re: number, im: number): boolean;
  /** Overwrites the vector that starts at b[at]. */
  solve(b: Float64Array, at: number): void;
}
