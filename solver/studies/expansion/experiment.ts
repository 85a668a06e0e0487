/** A scheme's runs on a grid and on its coherent refinements, each made once. */
import type { Dd } from '../../arithmetic/dd';
import { largestMagnitude } from '../../arithmetic/vector';
import { InputError } from '../../input/errors';
import { LIMITS } from '../../input/limits';
import { initialState } from '../../integrate/initial';
import type { Run } from '../../integrate/prescribed';
import { makeSystem, type System } from '../../integrate/system';
import { trueSolution, type Truth } from '../../integrate/truth';
import { withParam } from '../../problem/bind';
import { timeAt, type Grid } from '../../steps/grid';
import { evenPieces, refineGrid } from '../../steps/schedule';
import type { StepsSpec } from '../../steps/spec';
import { measureErrors, type Errors } from '../common/errors';
import { prepareRun, runMethod, type Setup } from '../common/setup';
import { DEFAULT_ORDER, type ExpansionStudy } from './schema';
import { powersOf, schemeOf, type Scheme } from './scheme';

/** Even steps of size h from row `from` to row `to`. */
export interface Piece {
  readonly from: number;
  readonly to: number;
  readonly h: Dd;
}

/** The run with every step halved `level` times. */
export interface Level {
  readonly grid: Grid;
  readonly run: Run;
}

/** No refined run has more steps. */
const FINEST = 4 * LIMITS.expansionSteps;

export class Experiment {
  /** The equations in double-double, in which the terms are found whatever the run's precision. */
  readonly precise: System;
  readonly powers: readonly number[];
  private readonly levels: Level[] = [];
  private readonly truths: Truth[] = [];
  private readonly errorsByLevel: Errors[] = [];

  constructor(
    readonly setup: Setup,
    readonly scheme: Scheme,
    readonly order: number,
    readonly pieces: readonly Piece[],
  ) {
    this.precise = makeSystem(setup.model, 'double-double');
    this.powers = powersOf(scheme, order);
  }

  /** The length of the run. */
  get span(): number {
    const { grid } = this.setup;
    return timeAt(grid, grid.count).sub(timeAt(grid, 0)).hi;
  }

  /** The order of the remainder where the expansion is full. */
  get fullOrder(): number {
    return (this.powers.length + 1) * this.scheme.order;
  }

  /** The size of the true solution. */
  get scale(): number {
    return largestMagnitude(this.truth(0).states.hi);
  }

  get isPerturbed(): boolean {
    return this.setup.perturbation.some(({ hi }) => hi !== 0);
  }

  /** The rows that both the run and the true solution reach. */
  rows(level: number): number {
    return Math.min(this.level(level).run.orbit.rows, this.truth(level).rows);
  }

  endsPiece(row: number): boolean {
    return this.pieces.some(({ to }) => to === row);
  }

  canRefine(level: number): boolean {
    return this.setup.grid.count * 2 ** level <= FINEST;
  }

  level(level: number): Level {
    if (!this.levels[level]) {
      const grid = refineGrid(this.setup.grid, 2 ** level);
      this.levels[level] = { grid, run: runMethod(this.setup, grid) };
    }
    return this.levels[level];
  }

  truth(level: number): Truth {
    const { model, precision } = this.setup;
    return (this.truths[level] ??= trueSolution(model, this.level(level).grid.times, precision));
  }

  errors(level: number): Errors {
    const { grid, run } = this.level(level);
    return (this.errorsByLevel[level] ??= measureErrors(this.setup, grid, run, this.truth(level)));
  }

  /** With every step halved `level` times, and another value for one param; undefined if the grid does not fit that. */
  varied(level: number, index: number, value: Dd): Experiment | undefined {
    const { model, precision, grid } = this.setup;
    if (!this.canRefine(level)) return undefined;
    try {
      const other = withParam(model, index, value);
      if (other.start.compare(model.start) !== 0 || other.end.compare(model.end) !== 0) return undefined;
      const parts = 2 ** level;
      const setup = {
        ...this.setup,
        model: other,
        initial: initialState(other).state,
        system: makeSystem(other, precision),
        grid: refineGrid(grid, parts),
      };
      const pieces = this.pieces.map(({ from, to, h }) => ({ from: from * parts, to: to * parts, h: h.div(parts) }));
      return new Experiment(setup, this.scheme, this.order, pieces);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }
}

/** The pieces to expand on: all, but for steps that are graded through an initial layer. One step can be a piece. */
function piecesOf(grid: Grid, steps: StepsSpec): Piece[] {
  const all = evenPieces(grid);
  const isSpeltOut = 'pieces' in steps || ('list' in steps && all.length <= LIMITS.expansionPieces);
  const graded = isSpeltOut ? 0 : all.findIndex(({ from, to }) => to - from > 1);
  const pieces = graded >= 3 ? all.slice(graded) : all;
  if (pieces.length <= LIMITS.expansionPieces) return pieces;
  const reason = `these steps form ${pieces.length} even pieces; an expansion study takes at most ${LIMITS.expansionPieces}`;
  throw new InputError(reason, { field: 'steps' });
}

export function prepareExperiment(study: ExpansionStudy): Experiment {
  const setup = prepareRun(study);
  const scheme = schemeOf(setup.method);
  const order = study.order ?? DEFAULT_ORDER;
  if (order < scheme.order) {
    throw new InputError('the error of a symmetric rule begins with h², so the order must be at least 2', {
      field: 'order',
    });
  }
  const limit = (count: number, most: number, noun: string, field: string): void => {
    if (count > most) throw new InputError(`an expansion study takes at most ${most} ${noun}, not ${count}`, { field });
  };
  limit(setup.system.size, LIMITS.expansionVariables, 'variables', 'problem');
  limit(setup.grid.count, LIMITS.expansionSteps, 'steps', 'steps');
  return new Experiment({ ...setup, method: scheme.method }, scheme, order, piecesOf(setup.grid, study.steps));
}
