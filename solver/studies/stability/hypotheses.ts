/** The hypotheses of Thalhammer's theory, each checked on the problem, the method and the steps at hand. */
import { largestMagnitude } from '../../arithmetic/vector';
import { formatNumber } from '../../report/format';
import type { Check } from '../../report/result';
import { zeroStabilitySentence } from '../method/multistep';
import { orderSentence } from '../method/wording';
import { judge, type Claim } from '../common/checks';
import { extent, range } from '../common/collections';
import type { Inspection } from './inspection';
import { abruptSteps, MODERATE_FACTOR, ratioLimit, stepsBelow } from './ratios';
import type { Subject } from './subject';

// prettier-ignore
const HYPOTHESES = {
  'smooth-problem': ['HP1', 'The equations are smooth', 'The right-hand side needs a Lipschitz-continuous derivative along the solution.'],
  'fast-stable': ['HP2', 'The fast variables are attracted', 'In εz′ = g(y, z), every eigenvalue of g_{z} must have a negative real part along the solution.'],
  'smooth-solution': ['(4.1)', 'The solution has no initial layer', 'The error estimate needs derivatives of the solution that stay bounded as ε shrinks.'],
  'step-size': ['HS1', 'No step is below ε', 'The theory is of steps that are too long to resolve the fast motion, with ratios within [1/Ω, Ω].'],
  'stability-factor': ['HS2', 'The steps vary smoothly', 'The constants of the theory grow with the factor ∏(1 + |ω − 1|)² over the step ratios ω.'],
  sector: ['HM1', 'The fast spectrum lies in the sector', 'An A(φ)-stable method is stable for every step if the eigenvalues lie within φ of the negative axis.'],
  'strict-stability': ['HM1', 'The method is strictly stable at 0 and ∞', 'On even steps, all roots but ζ = 1 must lie inside the unit circle, for z = 0 and for z = ∞.'],
  coefficients: ['HM2', 'The coefficients stay bounded', 'On these steps the formula must stay solvable for every eigenvalue in the sector.'],
  consistency: ['HM3', 'The method is consistent', 'The formula needs an order p ≥ 1 on these steps.'],
  'ratio-limit': ['σΩ² < 1', 'Damping outweighs the step ratios', 'The method damps stiff components by σ a step, and changes of step must not undo that.'],
} as const;

type Id = keyof typeof HYPOTHESES;

function claim(id: Id): Claim {
  const [name, title, meaning] = HYPOTHESES[id];
  return { id, title: `${title} (${name.replace(/[()]/g, '')})`, meaning: `${meaning} A hypothesis of the theory.` };
}

const NO_FAST = "The variables do not split into slow and fast ones. Write a fast equation as eps * z' = …";
const steps = (count: number): string => `${count} ${count === 1 ? 'step' : 'steps'}`;

function smoothnessCheck({ switchTime, singularAt }: Inspection): Check {
  const fault =
    (singularAt !== undefined && `The Jacobian is not finite at t = ${formatNumber(singularAt)}.`) ||
    (switchTime !== undefined && `The equations switch at t = ${formatNumber(switchTime)}.`);
  return judge(
    claim('smooth-problem'),
    !fault,
    fault || 'The solution meets no switch (if, heav, sign, abs, min, max).',
  );
}

function problemChecks({ fast }: Subject, inspection: Inspection): Check[] {
  const { stiffSlow, abscissa, layer } = inspection;
  const smooth = smoothnessCheck(inspection);
  if (fast.length === 0) return [smooth, judge(claim('fast-stable'), 'fails', NO_FAST)];
  if (stiffSlow) {
    const cause = `At t = ${formatNumber(stiffSlow.t)} the equation of ${stiffSlow.name} grows like 1/ε, so that variable is not slow.`;
    return [smooth, judge(claim('fast-stable'), 'fails', cause)];
  }
  const where = `${formatNumber(abscissa.value)}, at t = ${formatNumber(abscissa.t)}`;
  const stable = judge(
    claim('fast-stable'),
    abscissa.value < 0,
    `The largest real part of an eigenvalue of g_{z} is ${where}.`,
    {
      measured: abscissa.value,
      predicted: 0,
    },
  );
  if (!layer)
    return [
      smooth,
      stable,
      judge(claim('smooth-solution'), 'inconclusive', 'No slow manifold was found near the start.'),
    ];
  const [distance, allowed] = [layer.distance, layer.allowed].map((size) => formatNumber(size, 2));
  const isSmooth = layer.distance <= layer.allowed;
  const message = isSmooth
    ? `The start lies on the slow manifold, to within ${allowed}.`
    : `The start is ${distance} off the slow manifold, and more than ${allowed} makes a layer. Start the fast variables "smooth".`;
  return [smooth, stable, judge(claim('smooth-solution'), isSmooth, message, { measured: layer.distance })];
}

function stepChecks({ ratios, eps, grid }: Subject): Check[] {
  const [shortest] = extent(ratios.steps);
  const short = stepsBelow(ratios, eps);
  const sizes = `The shortest step is ${formatNumber(shortest)} and ε = ${formatNumber(eps)}`;
  const broken = short.length
    ? `: ${steps(short.length)} below it, from t = ${formatNumber(grid.times.hi[short[0]])}`
    : '';
  const logFactor = ratios.logFactors[grid.count - 1];
  const factor = logFactor > 300 ? `about 10^{${Math.round(logFactor)}}` : formatNumber(ratios.factor);
  return [
    Number.isNaN(eps)
      ? judge(claim('step-size'), 'not-applicable', 'The problem has no fast variable.')
      : judge(claim('step-size'), short.length === 0, `${sizes}${broken}. Ω = ${formatNumber(ratios.maxRatio)}.`, {
          measured: shortest,
          predicted: eps,
        }),
    judge(
      claim('stability-factor'),
      ratios.factor <= MODERATE_FACTOR,
      `The stability factor is ${factor}; up to ${formatNumber(MODERATE_FACTOR)} counts as moderate.`,
      { measured: ratios.factor, predicted: MODERATE_FACTOR },
    ),
  ];
}

function sectorCheck({ properties: { angle }, fast }: Subject, { opening, abscissa }: Inspection): Check {
  if (angle === 0) return judge(claim('sector'), 'fails', 'The method is not A(φ)-stable for any angle.');
  const method = `The method is A(φ)-stable with φ = ${formatNumber(angle, 4)}°`;
  if (fast.length === 0) return judge(claim('sector'), 'not-applicable', `${method}, but there is no fast variable.`);
  const when = opening.value > 0 ? ` (at t = ${formatNumber(opening.t)})` : '';
  const place = opening.value > 0 ? `up to ${formatNumber(opening.value, 4)}° from` : 'on';
  const spectrum = `the eigenvalues of g_{z} lie ${place} the negative axis${when}`;
  return judge(claim('sector'), opening.value < angle && abscissa.value < 0, `${method}, and ${spectrum}.`, {
    measured: opening.value,
    predicted: angle,
  });
}

function coefficientCheck({ coefficients: { alpha, beta, count }, k, grid, properties }: Subject): Check {
  if (properties.explicit)
    return judge(claim('coefficients'), 'fails', 'The formula is explicit, so its companion matrix is unbounded.');
  const newest = (n: number): number => n * (k + 1) + k;
  const singular = range(count).find((n) => !(alpha[newest(n)] * beta[newest(n)] > 0));
  if (singular !== undefined) {
    const time = formatNumber(grid.times.hi[singular + k]);
    return judge(claim('coefficients'), 'fails', `In the step to t = ${time}, α_{k} − β_{k}z vanishes at some z ≤ 0.`);
  }
  const relative = (list: Float64Array): number =>
    largestMagnitude(list.map((value, at) => value / alpha[newest(Math.floor(at / (k + 1)))]));
  const largest = Math.max(relative(alpha), relative(beta));
  const message = `α_{k}/β_{k} is positive in every step, and no coefficient exceeds ${formatNumber(largest)} times α_{k}.`;
  return judge(claim('coefficients'), 'holds', message, { measured: largest });
}

function methodChecks(subject: Subject, inspection: Inspection): Check[] {
  const { properties, order, ratios } = subject;
  const { sigma, strictlyStable, failedCondition } = properties;
  const product = sigma * ratios.maxRatio ** 2;
  const abrupt = abruptSteps(ratios, sigma).length;
  const limit =
    sigma < 1 && abrupt > 0
      ? ` ${steps(abrupt)} ${abrupt === 1 ? 'reaches' : 'reach'} the ratio ${formatNumber(ratioLimit(sigma), 4)} or its inverse.`
      : '';
  const lost = order < properties.order ? `, against ${properties.order} on even ones` : '';
  return [
    sectorCheck(subject, inspection),
    judge(
      claim('strict-stability'),
      strictlyStable && sigma < 1,
      `${zeroStabilitySentence(properties)} At z = ∞, σ = ${formatNumber(sigma, 4)}.`,
    ),
    coefficientCheck(subject),
    judge(
      claim('consistency'),
      order > 0,
      order > 0 ? `The order on these steps is ${order}${lost}.` : orderSentence(0, failedCondition),
      {
        measured: order,
      },
    ),
    judge(
      claim('ratio-limit'),
      sigma < 1 && abrupt === 0,
      `σ = ${formatNumber(sigma, 4)} and Ω = ${formatNumber(ratios.maxRatio, 4)} give σΩ² = ${formatNumber(product, 4)}.${limit}`,
      { measured: product, predicted: 1 },
    ),
  ];
}

export function hypothesisChecks(subject: Subject, inspection: Inspection): Check[] {
  return [...problemChecks(subject, inspection), ...stepChecks(subject), ...methodChecks(subject, inspection)];
}

const NEEDS: Record<Id, string> = {
  'smooth-problem': 'smooth equations',
  'fast-stable': 'slow and attracted fast variables',
  'smooth-solution': 'a solution without a layer',
  'step-size': 'h ≥ ε',
  'stability-factor': 'a moderate stability factor',
  sector: 'a spectrum inside the sector',
  'strict-stability': 'strict stability',
  coefficients: 'bounded coefficients',
  consistency: 'a consistent formula',
  'ratio-limit': 'σΩ² < 1',
};

/** The hypotheses that fail or could not be confirmed. */
export function missingHypotheses(checks: readonly Check[]): string[] {
  const missing = checks.filter(({ status }) => status === 'fails' || status === 'inconclusive');
  return missing.map(({ id }) => NEEDS[id as Id]);
}
