/** An experiment with all that is worked out from it, each part once. */
import { dd } from '../../arithmetic/dd';
import { expand, type Expansion } from './expansion';
import type { Experiment } from './experiment';
import { splitRemainder, type SplitStretch } from './parts';
import { findSegments, type Segment } from './segments';
import { findStiffnessParam, type StiffnessParam } from './stiffness-param';
import { diagnose, type Diagnosis } from './theory/diagnosis';

export class Analysis {
  readonly segments: readonly Segment[];
  readonly diagnosis: Diagnosis;
  readonly stiffnessParam?: StiffnessParam;
  private readonly expansions: Expansion[] = [];
  private readonly relatives = new Map<string, Analysis | undefined>();
  private readonly splits: SplitStretch[][] = [];

  constructor(readonly experiment: Experiment) {
    this.segments = findSegments(experiment);
    this.diagnosis = diagnose(experiment, this.segments);
    const [first] = this.diagnosis.segments;
    this.stiffnessParam = first && findStiffnessParam(experiment.setup.model, first);
  }

  /** Whether the error changes sign from step to step in the stiff directions, so that odd and even steps differ. */
  get oscillates(): boolean {
    return (
      this.experiment.scheme.order > 1 &&
      this.segments.some(({ stiffCount, delta, h }) => stiffCount > 0 && h.hi > 2 * delta)
    );
  }

  get parts(): readonly SplitStretch[] {
    return this.partsAt(0);
  }

  partsAt(level: number): readonly SplitStretch[] {
    return (this.splits[level] ??= splitRemainder(this.experiment, this.expansion(level)));
  }

  /** Of the run with every step halved `level` times. */
  expansion(level: number): Expansion {
    return (this.expansions[level] ??= expand(this.experiment, this.segments, level));
  }

  /** The same, unless that run would be too long, or ends earlier than the study's own. */
  refined(level: number): Expansion | undefined {
    const { experiment } = this;
    const isWhole = experiment.canRefine(level) && experiment.rows(level) > (experiment.rows(0) - 1) * 2 ** level;
    return isWhole ? this.expansion(level) : undefined;
  }

  /**
   * With the steps halved `level` times and δ shrinking like h^power, as the theorems have it. Undefined unless the
   * problem has a param that sets δ.
   */
  shrunk(level: number, power: number): Analysis | undefined {
    if (level === 0) return this;
    const key = `${level} ${power}`;
    if (!this.relatives.has(key)) {
      const param = this.stiffnessParam;
      const experiment = param && this.experiment.varied(level, param.index, param.valueFor(dd(2 ** -(level * power))));
      const other = experiment && new Analysis(experiment);
      const [own, theirs] = [this, other].map((analysis) => analysis?.segments.at(-1)?.delta ?? NaN);
      const follows = Math.abs(Math.log2(own / theirs) - level * power) < 0.5;
      this.relatives.set(key, follows && other?.segments.length === this.segments.length ? other : undefined);
    }
    return this.relatives.get(key);
  }
}
