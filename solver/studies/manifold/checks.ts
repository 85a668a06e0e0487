/** The claims of Theorem 3 i to iii of Nipp and Stoffer, held against a run. */
import { Dd } from '../../arithmetic/dd';
import { apply, inverse, rounded, rowSumNorm } from '../../arithmetic/matrix';
import { stateAt, type Orbit } from '../../integrate/orbit';
import { incrementWeights } from '../../integrate/runge-kutta';
import { rungeKuttaProperties } from '../../methods/analysis/runge-kutta';
import type { RungeKutta } from '../../methods/method';
import { formatNumber, superscript } from '../../report/format';
import type { Check } from '../../report/result';
import { stepAt } from '../../steps/grid';
import { distanceIn, relaxationTime } from '../common/branch';
import { judge } from '../common/checks';
import { range, spreadIndices } from '../common/collections';
import { clearRows, type Attraction, type Forecast } from './attraction';
import { evenHistory } from './past';
import { gapSize, offsetOf, type Context, type Measurement } from './points';

const CLAIMS = {
  invariance: {
    id: 'invariance',
    title: 'The method has an invariant manifold',
    meaning: 'A step from a point of the discrete manifold ends on it again (Nipp and Stoffer, Theorem 3 i).',
  },
  attraction: {
    id: 'attraction',
    title: 'Attraction by |R(∞)| + O(ε/h) a step',
    meaning:
      "Each step shrinks the distance to the method's manifold by about |R(∞)|. The exact flow does so far faster, so only a method with R(∞) = 0 comes near it (Nipp and Stoffer, Theorem 3 ii).",
  },
  phase: {
    id: 'asymptotic-phase',
    title: 'Asymptotic phase',
    meaning:
      'The run does not only approach the manifold, but one orbit on it, and as fast. A start off the manifold is forgotten, but for a small shift along it (Nipp and Stoffer, Theorem 3 iii).',
  },
  closeness: {
    id: 'slow-manifold',
    title: 'The slow manifold is O(ε) from the reduced one',
    meaning:
      'The slow manifold differs from the roots of g = 0 by about ε times its slope in time, over g_y (Nipp and Stoffer, Theorem 1).',
  },
};

const notGuaranteed = (missing: string, measurement: string): string =>
  `Not guaranteed, since ${missing}. ${measurement}`.trim();
const mean = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0) / values.length;

export function closenessCheck({ form }: Context, rows: readonly Measurement[], missing: string | undefined): Check {
  const known = rows.filter(({ exact, reduced }) => exact && reduced);
  if (known.length === 0)
    return judge(CLAIMS.closeness, 'not-applicable', 'No slow manifold was found over these points.');
  const largest = (entry: (row: Measurement, v: number) => number): number =>
    Math.max(...known.map((row) => Math.max(...form.fast.map((v) => Math.abs(entry(row, v))))));
  const measured = largest((row, v) => offsetOf(row.reduced, row, v));
  // The first term of the expansion in ε: the lag behind a moving root, and the root's own dependence on ε.
  const lag =
    Math.max(...known.map((row) => relaxationTime(form.quick, row))) *
    largest(({ exact }, v) => exact?.series[v][1]?.hi ?? 0);
  const shift = largest(
    ({ t, state, reduced }, v) => (form.equation.root(t, state)?.[v].sub(reduced?.[v] ?? Dd.ZERO) ?? Dd.ZERO).hi,
  );
  const predicted = lag + shift;
  const message = `They are at most ${formatNumber(measured)} = ${formatNumber(measured / form.eps)} ε apart; the terms of first order allow ${formatNumber(predicted)}.`;
  if (missing)
    return judge(CLAIMS.closeness, 'not-applicable', notGuaranteed(missing, message), { measured, predicted });
  const noise =
    1e-50 +
    largest(({ exact }, v) => 1e-30 * (exact?.state[v].hi ?? 0)) +
    Math.max(...known.map(({ exact }) => Math.max(...(exact?.error ?? []))));
  return judge(CLAIMS.closeness, measured <= 2 * predicted + noise, message, { measured, predicted });
}

/** Steps from points of σ, and finds σ anew where they end. */
export function invarianceCheck(
  { setup, form, discrete }: Context,
  rows: readonly Measurement[],
  missing: string | undefined,
): Check {
  const h = stepAt(setup.grid, 0);
  const known = rows.filter((row) => row.discrete);
  const trials = spreadIndices(known.length, 4).flatMap((i) => {
    const point = known[i].discrete;
    const image = point && discrete?.shooter.advance(point, h);
    const root = image && form.quick.root(image.t, image.state);
    const anew = root && discrete?.through([{ t: image.t, state: root }], evenHistory(h), image.state);
    return anew && image
      ? [{ defect: distanceIn(form.fast, image.state, anew.state), error: 2 * (anew.error + point.error) }]
      : [];
  });
  if (trials.length === 0) {
    return judge(
      CLAIMS.invariance,
      missing ? 'not-applicable' : 'inconclusive',
      missing
        ? notGuaranteed(missing, 'No attractive manifold was found.')
        : 'No point of the manifold was found from which to step.',
    );
  }
  const [measured, predicted] = [
    Math.max(...trials.map(({ defect }) => defect)),
    Math.max(...trials.map(({ error }) => error)),
  ];
  const gap = Math.max(...known.map((row) => gapSize(form, row)));
  const message =
    `A step from the manifold ends within ${formatNumber(measured, 2)} of it; the manifold is known to ${formatNumber(predicted, 2)}, ` +
    `and lies up to ${formatNumber(gap, 2)} from the slow one.`;
  if (missing)
    return judge(CLAIMS.invariance, 'not-applicable', notGuaranteed(missing, message), { measured, predicted });
  return judge(CLAIMS.invariance, measured <= predicted, message, { measured, predicted });
}

/** K in |R(z) − R(∞)| ≤ K/|z|, with room for the change of g_y within a step. */
function dampingConstant(method: RungeKutta): number {
  const [weights, inverted] = [incrementWeights(method), inverse(method.A)];
  if (!weights || !inverted) return NaN;
  const sums = apply(
    inverted,
    weights.map(() => Dd.ONE),
  );
  return 2 + 2 * weights.reduce((total, weight, i) => total + Math.abs(weight.mul(sums[i]).hi), 0);
}

/** exp(logarithm), also where that underflows. */
const formatExponential = (logarithm: number): string =>
  logarithm > -600 ? formatNumber(Math.exp(logarithm)) : `10${superscript(Math.round(logarithm / Math.LN10))}`;

/** The geometric mean of the factors of the run's steps. The first is left out if it can be, as it may be nonlinear. */
export function observedRate({ distances }: Attraction): { rate: number; from: number; to: number } | undefined {
  const to = clearRows(distances) - 1;
  const from = to > 2 ? 1 : 0;
  return to < 1 ? undefined : { rate: (distances[to].size / distances[from].size) ** (1 / (to - from)), from, to };
}

export function attractionCheck(
  method: RungeKutta,
  attraction: Attraction,
  steps: readonly Forecast[],
  { contraction, missing }: { contraction: number; missing?: string },
): Check {
  const predicted = Math.abs(rungeKuttaProperties(method).rInfinity);
  const observed = observedRate(attraction);
  const used = observed ? steps.slice(observed.from, observed.to) : steps.slice(0, 1);
  const measured = observed?.rate ?? contraction;
  if (Number.isNaN(measured) || used.length === 0) {
    const message = 'The run gives no distance to measure; perturb a fast variable to see it decay.';
    return judge(
      CLAIMS.attraction,
      missing ? 'not-applicable' : 'inconclusive',
      missing ? notGuaranteed(missing, message) : message,
    );
  }
  const smallness = mean(used.map((step) => step.smallness));
  const source = observed
    ? "A step multiplies the run's distance by"
    : 'The run is on the manifold at once; a step multiplies a small offset by';
  const message =
    `${source} ${formatNumber(measured)}, against |R(∞)| = ${formatNumber(predicted)} with ε/h about ${formatNumber(smallness, 2)}. ` +
    `The exact flow's factor is ${formatExponential(mean(used.map(({ flow }) => flow)))}.`;
  if (missing)
    return judge(CLAIMS.attraction, 'not-applicable', notGuaranteed(missing, message), { measured, predicted });
  const meets = (factor: number): boolean => factor < 1 && factor <= predicted + dampingConstant(method) * smallness;
  if (!meets(measured) && observed && meets(contraction)) {
    const local = ` A small offset shrinks by ${formatNumber(contraction)}: this start is too far from the manifold for the theorem.`;
    return judge(CLAIMS.attraction, 'inconclusive', message + local, { measured, predicted });
  }
  return judge(CLAIMS.attraction, meets(measured), message, { measured, predicted });
}

export function phaseCheck(
  { form }: Context,
  orbit: Orbit,
  { distances, shadow }: Attraction,
  missing: string | undefined,
): Check {
  const rows = range(Math.min(clearRows(distances), shadow.length - 1));
  if (rows.length === 0) {
    const message = shadow.length
      ? 'The run starts on the manifold; perturb a fast variable to see its shadow.'
      : 'No shadowing orbit was found.';
    return judge(
      CLAIMS.phase,
      missing ? 'not-applicable' : 'inconclusive',
      missing ? notGuaranteed(missing, message) : message,
    );
  }
  const apart = (row: number, indices: readonly number[]): number =>
    distanceIn(indices, stateAt(orbit, row), shadow[row].state);
  const measured = Math.max(...rows.map((row) => apart(row, range(orbit.size)) / distances[row].size));
  // The shift along the manifold is O(ε) of the distance, so the constant is near 1 unless the manifold is steep.
  const predicted = 2 + Math.max(...rows.map((row) => rowSumNorm(rounded(shadow[row].slope))));
  const shift = form.slow.length ? ` It starts ${formatNumber(apart(0, form.slow))} away in the slow variables.` : '';
  const message =
    `An orbit on the manifold stays within ${formatNumber(measured)} times the run's distance from the manifold, ` +
    `for all ${rows.length} ${rows.length === 1 ? 'point' : 'points'} above rounding; ${formatNumber(predicted, 2)} is allowed.${shift}`;
  if (missing) return judge(CLAIMS.phase, 'not-applicable', notGuaranteed(missing, message), { measured, predicted });
  return judge(CLAIMS.phase, measured <= predicted, message, { measured, predicted });
}
