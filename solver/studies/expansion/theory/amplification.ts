/** What the trapezoidal rule makes of a start off the smooth solution, against ε (Auzinger and Frank, Theorem 4.3, Table 3). */
import { dd, type Dd } from '../../../arithmetic/dd';
import { apply, identity, linearSolver } from '../../../arithmetic/matrix';
import { jacobianAt, makeSystem, type System } from '../../../integrate/system';
import { paramValues } from '../../../problem/bind';
import { formatNumber } from '../../../report/format';
import type { Check } from '../../../report/result';
import { timeAt } from '../../../steps/grid';
import { judge, type Claim } from '../../common/checks';
import { range } from '../../common/collections';
import { fitOrder, formatOrder } from '../../common/orders';
import type { Analysis } from '../analysis';
import { hasDiscreteLayer } from '../segments';
import { meshState } from '../smooth/mesh';
import { modulus, splitting } from '../smooth/spectrum';
import { lengthOf, minus, plus, times, zeroState, type State } from '../smooth/states';

const STABILITY: Claim = {
  id: 'trapezoidal-stability',
  title: 'Stability of the trapezoidal rule',
  meaning:
    'With weak coupling d₁₂ from the stiff to the slow directions, the trapezoidal rule is stable uniformly in ε ' +
    '(Auzinger and Frank, Theorem 4.3). With full coupling it amplifies a start off the smooth solution like 1/ε (Table 3).',
};

/** Offsets are followed for so many steps at most. */
const MOST_STEPS = 1000;

export interface Amplification {
  /** NaN unless it is the small parameter that sets δ. */
  readonly eps: number;
  readonly delta: number;
  readonly isOwn: boolean;
  /** The largest growth of a unit offset in a slow direction, and in a stiff one. */
  readonly slow: number;
  readonly stiff: number;
  /** As in Table 3: the size at the end of the offset h² in the slow direction, and of h² in both. */
  readonly onSmooth: number;
  readonly offSmooth: number;
}

type Path = readonly { readonly t: Dd; readonly state: State }[];

/** The smooth solution at the grid points, from the first stiff segment to the first gap. */
function pathOf({ experiment, diagnosis: { segments } }: Analysis): Path {
  const gap = segments.findIndex(({ from }, i) => i > 0 && from !== segments[i - 1].to);
  const rows = segments.slice(0, gap < 0 ? undefined : gap).flatMap(({ from, to, bases }, i) =>
    range(Math.min(to - from, MOST_STEPS) + 1)
      .slice(i && 1)
      .map((k) => ({ row: from + k, bases })),
  );
  return rows.slice(0, MOST_STEPS + 1).map(({ row, bases }) => {
    const t = timeAt(experiment.setup.grid, row);
    return { t, state: meshState(bases[0].panels, t) };
  });
}

/** By the rule's linearization along the path: amplified by 1/ε, even a tiny offset would leave the range of Newton's method. */
function amplify(system: System, path: Path, count: number): Omit<Amplification, 'eps' | 'isOwn'> | undefined {
  let jacobian = jacobianAt(system, path[0].t, path[0].state);
  const split = splitting(jacobian, count);
  if (!split) return undefined;
  let offsets = [split.slow.basis[0] ?? zeroState(system.size), split.stiff.basis[0]];
  let peaks = offsets.map(lengthOf);
  for (let n = 1; n < path.length; n++) {
    const half = path[n].t.sub(path[n - 1].t).mul(0.5);
    const sides = offsets.map((offset) => plus(offset, times(apply(jacobian, offset), half)));
    const next = (jacobian = jacobianAt(system, path[n].t, path[n].state));
    const solve = linearSolver(identity(system.size).map((row, i) => minus(row, times(next[i], half))));
    if (!solve) return undefined;
    offsets = sides.map(solve);
    peaks = peaks.map((peak, i) => Math.max(peak, lengthOf(offsets[i])));
  }
  const square = path[1].t.sub(path[0].t).hi ** 2;
  const [slow, stiff] = [split.slow.basis.length ? peaks[0] : NaN, peaks[1]];
  const [onSmooth, offSmooth] = [offsets[0], plus(offsets[0], offsets[1])].map((offset) => square * lengthOf(offset));
  return { delta: 1 / modulus(split.eigenvalues.at(-1)), slow, stiff, onSmooth, offSmooth };
}

/** By falling ε, a row a decade. Empty for other schemes, and if no direction is stiff. */
export function amplifications(analysis: Analysis): Amplification[] {
  const { scheme, setup, span, precise } = analysis.experiment;
  const [first] = analysis.diagnosis.segments;
  if (scheme.name !== 'trapezoidal' || !first || !hasDiscreteLayer(first)) return [];
  const path = pathOf(analysis);
  const count = first.split.eigenvalues.length;
  const { model } = setup;
  const param = analysis.stiffnessParam;
  const own = amplify(precise, path, count);
  if (!own) return [];
  const epsOf = (params: readonly Dd[]): number =>
    param && param.index === model.problem.smallParam ? params[param.index].hi : NaN;
  const ownRow = { ...own, eps: epsOf(model.params), isOwn: true };
  if (!param) return [ownRow];
  const least = Math.max(1e-22 * span, Math.min(1e-12 * span, (1e-6 * first.h.hi ** 2) / span));
  const [top, bottom] = [
    Math.max(0, Math.floor(Math.log10((0.02 * span) / own.delta))),
    Math.min(0, Math.round(Math.log10(least / own.delta))),
  ];
  return range(Math.min(top - bottom, 30) + 1).flatMap((i) => {
    const decades = top - i;
    if (decades === 0) return [ownRow];
    const params = paramValues(model, param.index, param.valueFor(dd(10).power(decades)));
    const row = amplify(makeSystem({ ...model, params }, 'double-double'), path, count);
    return row && Math.abs(Math.log10(row.delta / own.delta) - decades) < 0.5
      ? [{ ...row, eps: epsOf(params), isOwn: false }]
      : [];
  });
}

export function checkAmplification({ diagnosis }: Analysis, rows: readonly Amplification[]): Check[] {
  const own = rows.find(({ isOwn }) => isOwn);
  if (!own) return [];
  const seen = `A stiff offset grows by a factor of up to ${formatNumber(own.stiff)}`;
  const fit = fitOrder(
    rows.map(({ delta }) => delta),
    rows.map(({ stiff }) => stiff),
  );
  if (!fit)
    return [
      judge(
        STABILITY,
        'inconclusive',
        `${seen}. To vary δ, the problem needs a param, such as ε, which sets the stiff eigenvalues.`,
      ),
    ];
  const predicted = diagnosis.d12 === 'weak' ? 0 : -1;
  const measured = fit.order;
  const trend = `${seen}, and for small δ like δ to the power ${formatOrder(measured)}`;
  if (diagnosis.spectrumFault || !diagnosis.isMildlyNonlinear) {
    const missing = diagnosis.spectrumFault ? 'two clusters of eigenvalues' : 'moderate second derivatives of f';
    return [judge(STABILITY, 'not-applicable', `The theorem needs ${missing}. ${trend}.`, { measured })];
  }
  const message = `${trend}; with ${diagnosis.d12} d₁₂ the theory gives ${predicted ? '−1' : '0'}.`;
  if (Math.abs(measured - predicted) < 0.2) return [judge(STABILITY, true, message, { measured, predicted })];
  const reason = predicted
    ? 'That is a bound, which these steps and directions do not attain.'
    : 'Here d₁₂ is small, but does not shrink with ε as the theorem assumes.';
  const isExplained = predicted ? measured > predicted : diagnosis.sizes.d12 > 1e-13;
  return [
    judge(STABILITY, isExplained ? 'inconclusive' : 'fails', isExplained ? `${message} ${reason}` : message, {
      measured,
      predicted,
    }),
  ];
}
