import type { Dd } from '../arithmetic/dd';
import type { Quantity } from '../input/quantity';
import type { Graph, NodeId } from './graph';

/** One equation, factor · v' = side. */
export interface Variable {
  readonly name: string;
  readonly line: number;
  /** Whether a param multiplies the derivative. */
  readonly fast: boolean;
  /** What multiplies the derivative; the graph's `one` if nothing does. */
  readonly factor: NodeId;
  /** The right-hand side as written. */
  readonly side: NodeId;
  /** side / factor. */
  readonly rate: NodeId;
  readonly initial: NodeId | 'smooth';
  /** With `smooth near 2`, the value that picks the branch. */
  readonly near?: NodeId;
  readonly initialLine: number;
  readonly exactLine?: number;
}

export interface Param {
  readonly name: string;
  readonly line: number;
  /** Its value unless overridden, from constants and the params before it. */
  readonly definition: NodeId;
}

/** A checked problem whose params are still open. */
export interface Problem {
  readonly graph: Graph;
  /** In the order of their equations; state i of the graph is variable i. */
  readonly variables: readonly Variable[];
  readonly params: readonly Param[];
  /** The small parameter's index in `params`. */
  readonly smallParam?: number;
  readonly start: NodeId;
  readonly end: NodeId;
  readonly intervalLine: number;
  /** The exact solution, for every variable, in t and the params. */
  readonly exact?: readonly NodeId[];
}

export interface Overrides {
  /** By index in the problem's params. */
  readonly params: ReadonlyMap<number, Quantity | Dd>;
  readonly until?: Quantity;
}

/** A problem with numbers for its params. All are finite, and start < end. */
export interface Model {
  readonly problem: Problem;
  readonly params: readonly Dd[];
  /** The small parameter's value. */
  readonly eps?: Dd;
  readonly start: Dd;
  readonly end: Dd;
  readonly initial: readonly (Dd | 'smooth')[];
  /** For each smooth start that has one, the value that picks its branch. */
  readonly near: readonly (Dd | undefined)[];
  /** What stands in place of the text's own values. */
  readonly overrides: Overrides;
}
