import { largestMagnitude } from '../../arithmetic/vector';
import { InputError } from '../../input/errors';
import { stateAt } from '../../integrate/orbit';
import { formatNumber } from '../../report/format';
import { makeResult, type Result } from '../../report/result';
import { timeAt } from '../../steps/grid';
import type { Progress, StudyKind } from '../kind';
import { sizeIn, surveyBranch } from '../common/branch';
import { tryMoreDigits } from '../common/checks';
import { problemHypothesis } from '../common/hypotheses';
import { choosePlane, drawFlow, exploreOrbits } from '../common/phase-plane';
import { portion, prepareProblem, prepareRun, runMethod } from '../common/setup';
import { slowFastOf } from '../common/slow-fast';
import { closenessCheck } from './checks';
import { DiscreteManifold, hasAttractiveManifold } from './discrete';
import { multistepManifold } from './multistep';
import { gapMap, offsetFigures } from './offset-figures';
import { phaseFigure, slowCoordinates } from './phase-figure';
import * as points from './points';
import { rungeKuttaManifold } from './runge-kutta';
import { DEFAULT_POINTS, type ManifoldStudy } from './schema';

const SURVEY_POINTS = 40;

/** What a reader of the table must know of its rows. */
function rowWarnings({ setup, form, discrete }: points.Context, rows: readonly points.Measurement[]): string[] {
  const say = (
    test: (row: points.Measurement) => boolean,
    words: (found: points.Measurement[]) => string,
  ): string[] => {
    const found = rows.filter(test);
    const where = rows.length === 1 ? 'At this point' : `At ${found.length} of the ${rows.length} points`;
    return found.length ? [`${where} ${words(found)}`] : [];
  };
  const { unit } = setup.system.arithmetic;
  const size = (row: points.Measurement): number => sizeIn([...form.fast, ...form.slow], row.exact?.state ?? []);
  const vagueness = ({ exact }: points.Measurement): number => Math.max(...(exact?.error ?? [0]));
  const isVague = (row: points.Measurement): boolean => row.exact !== undefined && vagueness(row) > 1e-14 * size(row);
  const isShort = (row: points.Measurement): boolean =>
    row.discrete !== undefined &&
    row.discrete.error > Math.max(1e3 * unit * size(row), 1e-9 * points.gapSize(form, row));
  return [
    ...say(
      ({ exact }) => !exact,
      () => "the solution's branch of g = 0 has ended, as past a fold; the manifolds are left empty there.",
    ),
    ...say(
      isVague,
      (found) =>
        `ε is too large, or a fold too near, for the slow manifold to be sharp: at worst it is defined to ${formatNumber(largestMagnitude(found.map(vagueness)), 1)}. See the column floor.`,
    ),
    ...say(
      (row) => Boolean(discrete && row.exact && !row.discrete),
      () =>
        'no discrete manifold was found: the steps do not contract there, or the branch does not reach back a step.',
    ),
    ...say(
      isShort,
      (found) =>
        `the discrete manifold is known only to ${formatNumber(largestMagnitude(found.map(points.gapFloor)), 1)} at worst, as the steps contract too slowly for the length of the branch. See the column floor.`,
    ),
    ...say(
      (row) => !isVague(row) && !isShort(row) && points.gapSize(form, row) <= points.gapFloor(row),
      () => `the gap is at the rounding floor; ${tryMoreDigits(setup.precision)}`,
    ),
  ];
}

function run(study: ManifoldStudy, progress: Progress): Result {
  const problem = prepareProblem(study);
  const form = slowFastOf(problem.model, problem.initial);
  if (!form) {
    throw new InputError(
      "a manifold study needs a fast variable: write its equation as eps * y' = …, with a param eps",
      { field: 'problem' },
    );
  }
  const setup = prepareRun(study);
  const { model, method, precision, grid } = setup;
  const plane = choosePlane(model, study, [slowCoordinates(form)[0], form.fast[0]]);
  const targets = study.at && points.readTargets(setup, form, study.at);
  const context = {
    setup,
    form,
    discrete: hasAttractiveManifold(method) ? new DiscreteManifold(form, method, precision) : undefined,
  };
  const { orbit, warnings } = runMethod(setup, grid, portion(progress, 0, 0.1));

  const sample = points.solutionSampler(setup);
  const solution = sample(SURVEY_POINTS);
  const along = points.sitesAlong(form, solution);
  const count = study.points ?? DEFAULT_POINTS;
  const sites =
    targets?.map((target) => points.siteAt(form, along, target)) ??
    (count === SURVEY_POINTS ? along : points.sitesAlong(form, sample(count)));
  const rows = sites.map((site, i) => {
    progress(0.1 + (0.4 * i) / sites.length);
    return points.measureSite(context, site);
  });
  const survey = surveyBranch(form, solution);
  const { result: part, shadow } =
    method.family === 'runge-kutta'
      ? rungeKuttaManifold(context, method, { run: orbit, rows, survey }, portion(progress, 0.5, 0.85))
      : { result: multistepManifold(setup, form, { run: orbit, survey }, portion(progress, 0.5, 0.85)), shadow: [] };

  const flow = drawFlow(model, model.start, stateAt(orbit, 0), timeAt(grid, grid.count));
  const scene = { plane, run: orbit, flow, orbits: exploreOrbits(setup, study), along, rows, joined: !targets, shadow };
  const largestGap = largestMagnitude(rows.map((row) => points.gapSize(form, row)));
  const [first, ...further] = part.figures;
  const failure = orbit.failure ?? part.failure;
  if (solution.failure) warnings.push(`The points along the solution stop early, since ${solution.failure}.`);
  return makeResult({
    values: { ...part.values, ...(rows.some((row) => row.discrete) && { largestGap }) },
    tables: { manifold: points.manifoldTable(form, rows, !targets), ...part.tables },
    captions: {
      manifold:
        'Over each slow point: the reduced (ε = 0), exact and discrete manifolds, and gap = discrete − exact. A gap below floor may be noise.',
      ...part.captions,
    },
    checks: [...part.checks, closenessCheck(context, rows, problemHypothesis(form, survey).missing)],
    figures: [
      phaseFigure(context, scene),
      ...(first ? [first] : []),
      ...offsetFigures(context, rows, !targets, orbit),
      ...gapMap(context, along, portion(progress, 0.85, 1)),
      ...further,
    ],
    warnings: [...new Set([...setup.warnings, ...warnings, ...part.warnings, ...rowWarnings(context, rows)])],
    ...(failure && { failure }),
  });
}

export const manifold: StudyKind<ManifoldStudy> = { run };
