import type { Dd } from '../arithmetic/dd';

export interface RungeKutta {
  readonly family: 'runge-kutta';
  /** As legends and sentences name it: `Radau IIA (3 stages)`. */
  readonly label: string;
  readonly A: readonly (readonly Dd[])[];
  readonly b: readonly Dd[];
  readonly c: readonly Dd[];
}

/** The coefficients of Σ α_i u_{n+i} = h_{n+k−1} Σ β_i f_{n+i}, oldest first. */
export interface Coefficients {
  readonly alpha: readonly Dd[];
  readonly beta: readonly Dd[];
}

/** A linear k-step method, by its coefficients on even steps. */
export interface Multistep extends Coefficients {
  readonly family: 'multistep';
  readonly label: string;
  /** Which coefficients are recomputed on uneven steps. */
  readonly vary: 'alpha' | 'beta';
}

/** Radau IIA that chooses its own order; it has no single tableau, and takes tolerances only. */
export interface AdaptiveRadau {
  readonly family: 'radau';
  readonly label: string;
}

export type FixedMethod = RungeKutta | Multistep;
export type Method = FixedMethod | AdaptiveRadau;
