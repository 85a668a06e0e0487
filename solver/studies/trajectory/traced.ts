import type { Orbit } from '../../integrate/orbit';
import type { Truth } from '../../integrate/truth';
import type { Figure } from '../../report/figure';
import type { Table, Value } from '../../report/result';
import type { Progress } from '../kind';
import type { Errors } from '../common/errors';
import type { ExploredOrbit } from '../common/phase-plane';
import type { ProblemSetup } from '../common/setup';

/** What the study needs of a run, whether its steps were prescribed or chosen. */
export interface Traced {
  readonly setup: ProblemSetup;
  readonly orbit: Orbit;
  /** The orbit with points between its rows, where the method provides them. */
  readonly smooth?: Orbit;
  /** The rows at the study's `outputTimes`. */
  readonly outputRows?: readonly number[];
  readonly work: Record<string, Value>;
  /** Further columns for each row. */
  readonly stepTable?: Table;
  readonly stepFigures: Figure[];
  errors(truth: Truth, progress: Progress): Errors;
  explore(): ExploredOrbit[];
}
