/** The part of the study that is Nipp and Stoffer's theory of Runge-Kutta methods. */
import { Dd } from '../../arithmetic/dd';
import type { Vector } from '../../arithmetic/vector';
import type { Orbit } from '../../integrate/orbit';
import { Reference } from '../../integrate/reference';
import { makeSystem } from '../../integrate/system';
import { REFERENCE_TOLERANCE, sampleReference, type Truth } from '../../integrate/truth';
import { rungeKuttaProperties } from '../../methods/analysis/runge-kutta';
import type { RungeKutta } from '../../methods/method';
import { makeResult, type Result } from '../../report/result';
import { timeAt, type Grid } from '../../steps/grid';
import { makeGrid } from '../../steps/schedule';
import { errorFigure } from '../convergence/figures';
import { refine, stepRange } from '../convergence/levels';
import { stiffOrders } from '../convergence/theory';
import type { Progress } from '../kind';
import type { Point, Survey } from '../common/branch';
import { judge } from '../common/checks';
import { methodHypothesis, problemHypothesis, stepHypothesis, whatIsMissing } from '../common/hypotheses';
import { columnsFor } from '../common/names';
import { portion } from '../common/setup';
import { slowPointBelow } from '../common/slow-fast';
import { clearRows, forecasts, measureAttraction } from './attraction';
import { attractionFigure, shadowFigure } from './attraction-figures';
import { attractionCheck, invarianceCheck, observedRate, phaseCheck } from './checks';
import type { Context, Measurement } from './points';
import { GAP_CLAIMS, gapScaling } from './scaling';
import { shareForLongSteps, whereEps, withSmallerEps } from './stiffer';

export interface Findings {
  readonly run: Orbit;
  readonly rows: readonly Measurement[];
  readonly survey: Survey;
}

const LEVELS = 4;
const MOST_STEPS = 250;

/** Theorem 4, from a start on the slow manifold. A long schedule gives way to even steps, whose errors can be seen. */
function globalOrders(
  context: Context,
  method: RungeKutta,
  survey: Survey,
  missing: string | undefined,
  progress: Progress,
): Partial<Result> {
  const { setup } = context;
  const end = timeAt(setup.grid, setup.grid.count);
  const grid: Grid = setup.grid.count <= MOST_STEPS ? setup.grid : makeGrid({ count: 16 }, { ...setup.model, end });
  const share = shareForLongSteps(stepRange(grid)[0] / 2 ** (LEVELS - 1), survey.relaxation);
  const form = withSmallerEps(context, share) ?? context.form;
  const { model } = form;
  const stays = survey.leavesAt === undefined && survey.abscissa < 0;
  const initial = stays ? slowPointBelow(form, model.start, setup.initial)?.state : undefined;
  const smooth = {
    ...{ ...setup, model, method, grid, system: makeSystem(model, setup.precision) },
    initial: initial ?? setup.initial,
    perturbation: setup.perturbation.map(() => Dd.ZERO),
  };
  const reference = new Reference(model, model.start, smooth.initial, REFERENCE_TOLERANCE[setup.precision]);
  const truthAt = (times: Vector): Truth => sampleReference(reference, times);
  const levels = initial ? refine(smooth, { levels: LEVELS, quotients: 0 }, truthAt, progress).levels : [];
  const where = whereEps(context.form, share);
  const facts = { survey: { ...survey, relaxation: share * survey.relaxation }, missing, offset: 0, where };
  const { checks, predictions } = stiffOrders(smooth, form, levels, facts);
  const caption = `The error at the end point${where}, from a start on the slow manifold. The guides have the predicted slopes.`;
  return { checks, figures: levels.length > 1 ? [{ ...errorFigure(model, levels, predictions), caption }] : [] };
}

export function rungeKuttaManifold(
  context: Context,
  method: RungeKutta,
  { run, rows, survey }: Findings,
  progress: Progress,
): { result: Result; shadow: readonly Point[] } {
  const { setup, form, discrete } = context;
  const hypotheses = [
    problemHypothesis(form, survey),
    methodHypothesis(method),
    stepHypothesis(stepRange(setup.grid)[0], survey),
  ];
  const missing = whatIsMissing(hypotheses);
  // The orders are measured with steps that are long, whatever the run's are.
  const missingForOrders = whatIsMissing(hypotheses.slice(0, 2));
  const attraction = measureAttraction(context, run, portion(progress, 0, 0.5));
  const { distances } = attraction;
  const steps = forecasts(context, method, distances);
  const usable = rows.flatMap(({ t, state, discrete: point }) => (point ? [{ t, state, reached: true }] : []));
  const contraction = rows.find((row) => row.discrete)?.contraction ?? NaN;

  const scaling = usable.length > 0 ? gapScaling(context, method, usable, missingForOrders) : undefined;
  const noGap = Object.values(GAP_CLAIMS).map((claim) =>
    judge(
      claim,
      missing ? 'not-applicable' : 'inconclusive',
      `There is no gap to measure: ${missing ?? 'no point of the manifold was found'}.`,
    ),
  );
  const global = makeResult(globalOrders(context, method, survey, missingForOrders, portion(progress, 0.7, 1)));
  const values = {
    rInfinity: rungeKuttaProperties(method).rInfinity,
    contraction,
    attractionRate: observedRate(attraction)?.rate ?? NaN,
  };
  const column = (entry: (row: (typeof distances)[number]) => number): Float64Array =>
    Float64Array.from(distances, entry);
  const sampled = distances.length < run.rows ? ' After the run has arrived, only some steps are listed.' : '';

  // Later points of the shadow would only hide the run's.
  const visible = distances.slice(0, clearRows(distances)).filter(({ size }) => size > 0.03 * distances[0].size).length;

  const result = makeResult({
    values: Object.fromEntries(Object.entries(values).filter(([, value]) => Number.isFinite(value))),
    tables: {
      attraction: {
        step: column(({ step }) => step),
        t: column(({ t }) => t),
        ...columnsFor(form.model, 'distance', (_, i) => column(({ offsets }) => offsets[i]), form.fast),
        floor: column(({ size, floor }) => (Number.isNaN(size) ? NaN : floor)),
      },
      ...scaling?.tables,
    },
    captions: {
      attraction: `The run's fast variables minus the ${discrete ? 'discrete' : 'slow'} manifold. A distance below floor may be rounding.${sampled}`,
      contraction: 'The factor by which the first step shrinks a small offset, at the first point.',
      attractionRate: "The mean factor by which a step multiplies the run's distance.",
      ...(scaling && {
        gapByStep: 'The largest gap at two of the points, as h is halved.',
        gapByEps: 'The same gap as ε shrinks.',
      }),
    },
    checks: [
      attractionCheck(method, attraction, steps, { contraction, missing }),
      invarianceCheck(context, rows, missing),
      phaseCheck(context, run, attraction, missing),
      ...(scaling?.checks ?? noGap),
      ...global.checks,
      ...hypotheses.map(({ check }) => check),
    ],
    figures: [
      attractionFigure(context, attraction, steps),
      ...shadowFigure(context, run, attraction),
      ...(scaling?.figures ?? []),
      ...global.figures,
    ],
    warnings: discrete
      ? []
      : [
          `The method has no attractive manifold, since ${hypotheses[1].missing}. The columns discrete and gap are empty, and distances are from the slow manifold.`,
        ],
  });
  return { result, shadow: attraction.shadow.slice(0, visible) };
}
