/** What kind of stiff problem it is, in the terms of Auzinger and Frank, from the Jacobian along the smooth solution. */
import type { Dd } from '../../../arithmetic/dd';
import { apply, multiply, type DdMatrix } from '../../../arithmetic/matrix';
import { jacobianAt, ratesAt } from '../../../integrate/system';
import { spreadIndices } from '../../common/collections';
import type { Experiment } from '../experiment';
import { hasDiscreteLayer, type Sample, type Segment } from '../segments';
import { meshState } from '../smooth/mesh';
import { complement, isDamped, modulus, stiffProjector, unresolvedCount } from '../smooth/spectrum';
import { minus, sizeOf } from '../smooth/states';

export interface Coupling {
  readonly t: number;
  /** From the stiff directions to the slow ones, and back. NaN where no gap parts them. */
  readonly d12: number;
  readonly d21: number;
}

export interface Diagnosis {
  /** The segments that the theory speaks of: all but those that follow an initial layer with small steps. */
  readonly segments: readonly Segment[];
  /** The longest time scale of a stiff eigenvalue; undefined if none is stiff. */
  readonly delta?: number;
  readonly couplings: readonly Coupling[];
  readonly sizes: { readonly d12: number; readonly d21: number; readonly forcing: number; readonly curvature: number };
  readonly d12: 'weak' | 'full';
  readonly d21: 'weak' | 'full';
  readonly forcing: 'smooth' | 'nonsmooth';
  /** Whether f_yy is of moderate size. */
  readonly isMildlyNonlinear: boolean;
  /** Where the eigenvalues are not as the theory assumes, and how. */
  readonly spectrumFault?: { readonly t: number; readonly cause: 'undamped' | 'fading' | 'appearing' };
}

const frobenius = (matrix: DdMatrix): number =>
  Math.hypot(...matrix.map((row) => Math.hypot(...row.map(({ hi }) => hi))));

/** With f_y = TΛT⁻¹ and the stiff projector P, the blocks of D = −T⁻¹T′ are, in size, (I − P)P′P and PP′(I − P). */
function couplingAt(experiment: Experiment, segment: Segment, sample: Sample, towards: number): Coupling {
  const { stiffCount, bases } = segment;
  const t = sample.t.hi;
  if (stiffCount === sample.state.length) return { t, d12: 0, d21: 0 };
  const nudge = towards * 1e-14 * experiment.span;
  const later: Dd = sample.t.add(nudge);
  const [here, there] = [sample.jacobian, jacobianAt(experiment.precise, later, meshState(bases[0].panels, later))].map(
    (jacobian) => stiffProjector(jacobian, sample.spectrum, stiffCount),
  );
  if (!here || !there) return { t, d12: NaN, d21: NaN };
  const turn = there.map((row, i) => minus(row, here[i]));
  const size = (left: DdMatrix, right: DdMatrix): number =>
    frobenius(multiply(multiply(left, turn), right)) / Math.abs(nudge);
  return { t, d12: size(complement(here), here), d21: size(here, complement(here)) };
}

/** The size of φ = f − f_y z. */
const forcingAt = ({ precise }: Experiment, { t, state, jacobian }: Sample): number =>
  sizeOf(minus(ratesAt(precise, t, state), apply(jacobian, state)));

/** The largest entry of f_yy, by differences of the Jacobian. */
function curvatureAt({ precise, scale }: Experiment, { t, state, jacobian }: Sample): number {
  const sizes = state.map((value, v) => {
    const nudge = 1e-10 * (Math.abs(value.hi) + 1e-3 * (scale || 1));
    const moved = jacobianAt(
      precise,
      t,
      state.map((entry, w) => (w === v ? entry.add(nudge) : entry)),
    );
    return Math.max(...moved.map((row, i) => sizeOf(minus(row, jacobian[i])))) / nudge;
  });
  return largest(sizes);
}

const largest = (values: readonly number[]): number => values.reduce((most, value) => (value > most ? value : most), 0);

function findSpectrumFault(
  { span }: Experiment,
  segments: readonly Segment[],
  couplings: readonly Coupling[],
): Diagnosis['spectrumFault'] {
  for (const { samples, stiffCount, h, delta } of segments) {
    for (const { t, spectrum } of samples) {
      const stiff = spectrum.slice(0, stiffCount);
      if (!stiff.every(isDamped)) return { t: t.hi, cause: 'undamped' };
      if (stiff.some((value) => modulus(value) * delta < 0.999)) return { t: t.hi, cause: 'fading' };
      // Twice the step, so that an eigenvalue which hovers about 1/h is let through.
      if (unresolvedCount(spectrum, span, h.hi / 2) > stiffCount) return { t: t.hi, cause: 'appearing' };
    }
  }
  const merged = couplings.find(({ d12 }) => Number.isNaN(d12));
  return merged && { t: merged.t, cause: 'fading' };
}

export function diagnose(experiment: Experiment, all: readonly Segment[]): Diagnosis {
  const segments = all.slice(Math.max(all.findIndex(hasDiscreteLayer), 0));
  const stiff = segments.filter(({ stiffCount }) => stiffCount > 0);
  const everywhere = stiff.flatMap((segment) =>
    segment.samples.map((sample, i) => ({ segment, sample, towards: i ? -1 : 1 })),
  );
  const places = spreadIndices(everywhere.length, experiment.precise.size > 10 ? 9 : 60).map((i) => everywhere[i]);
  const couplings = places.map(({ segment, sample, towards }) => couplingAt(experiment, segment, sample, towards));
  const sizes = {
    d12: largest(couplings.map(({ d12 }) => d12)),
    d21: largest(couplings.map(({ d21 }) => d21)),
    forcing: largest(places.map(({ sample }) => forcingAt(experiment, sample))),
    curvature: largest(places.map(({ sample }) => curvatureAt(experiment, sample))),
  };
  const delta = stiff.length > 0 ? largest(stiff.map((segment) => segment.delta)) : undefined;
  // Half way, in orders of magnitude, between O(1) and O(δ) or O(1/δ).
  const root = Math.sqrt(delta ?? 1);
  return {
    segments,
    delta,
    couplings,
    sizes,
    d12: sizes.d12 < root ? 'weak' : 'full',
    d21: sizes.d21 < root ? 'weak' : 'full',
    forcing: sizes.forcing * root > Math.max(1, experiment.scale) ? 'nonsmooth' : 'smooth',
    isMildlyNonlinear: sizes.curvature <= Math.max(10, 1 / root),
    spectrumFault: findSpectrumFault(experiment, segments, couplings),
  };
}
