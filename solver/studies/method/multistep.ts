import { maxConstantRatio, multistepProperties, type MultistepProperties } from '../../methods/analysis/multistep';
import { modulus, type Root } from '../../methods/analysis/roots';
import type { Multistep } from '../../methods/method';
import { formatNumber } from '../../report/format';
import { makeResult, type Check, type Result, type Table } from '../../report/result';
import { multistepFigures } from './multistep-figures';
import { methodFormulas } from './typeset';
import { decided, formatApart, orderSentence, roundingWarnings } from './wording';

const CAPTIONS = {
  steps: 'The number of steps k',
  order: 'The order p on even steps',
  unevenOrder: 'The order on uneven steps',
  errorConstant: 'The error constant C_{p+1} / Σβ',
  zeroStable: 'Whether the roots at z = 0 lie in the unit disc, with those on its rim simple',
  strictlyStable: 'Whether all roots at z = 0 other than 1 lie inside the unit circle',
  sigma: 'σ, the largest modulus of a root at z = ∞',
  angle: 'The angle φ of A(φ)-stability, in degrees',
  aStable: 'Whether the whole left half-plane is stable',
  maxConstantRatio: 'The largest constant ratio of a step to the one before that keeps zero-stability',
  failedCondition: 'The condition of the next order, which does not hold',
  coefficients: 'The coefficients on even steps, oldest first',
  rootsAtZero: 'The roots of Σ α_{i} ζ^{i}',
  rootsAtInfinity: 'The roots of Σ β_{i} ζ^{i}',
};

export function zeroStabilitySentence(properties: MultistepProperties): string {
  const { zeroStable, strictlyStable, parasiticRadius: radius, steps, failedCondition } = properties;
  if (failedCondition.order === 0) return `1 is not a root at z = 0; the largest has modulus ${formatNumber(radius)}.`;
  if (steps === 1) return 'The only root at z = 0 is 1.';
  const size = formatApart(radius, radius - 1);
  if (strictlyStable) return `At z = 0, the largest root other than 1 has modulus ${size}, below 1.`;
  if (zeroStable) return 'At z = 0, a simple root other than 1 lies on the unit circle: the method is weakly stable.';
  return radius > 1
    ? `A root at z = 0 has modulus ${size}, above 1.`
    : 'At z = 0, a root on the unit circle is multiple.';
}

function checks(properties: MultistepProperties): Check[] {
  const { order, failedCondition, zeroStable, sigma, angle, explicit } = properties;
  const damping = `σ = ${formatApart(sigma, sigma - 1 || 1)} is ${sigma < 1 ? '' : 'not '}below 1.`;
  const allowed = sigma > 0 && sigma < 1 ? ` Step ratios below ${formatNumber(sigma ** -0.5, 4)} keep σΩ² < 1.` : '';
  return [
    decided(
      'order',
      'Order conditions',
      order > 0,
      orderSentence(order, failedCondition),
      'A formula of order p is exact for polynomials of degree p. It needs order 1 and zero-stability to converge.',
    ),
    decided(
      'zero-stability',
      'Zero-stability',
      zeroStable,
      zeroStabilitySentence(properties),
      'On u′ = 0 with even steps, errors in the starting values stay bounded.',
    ),
    decided(
      'sector',
      'A(φ)-stability',
      angle > 0,
      angle > 0
        ? `The stability region holds the sector of φ = ${formatNumber(angle, 4)}° about the negative axis.`
        : 'The stability region holds no sector about the negative axis.',
      'No step is too long for an eigenvalue within the angle φ of the negative axis. φ = 90° is A-stability.',
    ),
    decided(
      'damping',
      'Damping at infinity',
      sigma < 1,
      explicit ? 'The formula is explicit, so a root is unbounded as z → ∞.' : damping + allowed,
      'Very stiff components shrink by about the factor σ with each step.',
    ),
  ];
}

/** Tells the author of a formula what uneven steps cost it. */
export function unevenOrderWarnings(method: Multistep): string[] {
  const { order, unevenOrder } = multistepProperties(method);
  if (unevenOrder === order) return [];
  const better = method.vary === 'alpha' ? multistepProperties({ ...method, vary: 'beta' }).unevenOrder : 0;
  const remedy = better > unevenOrder ? ` Varying β instead of α keeps order ${better}.` : '';
  return [`The formula has order ${order} on even steps, but ${unevenOrder} on uneven ones.${remedy}`];
}

function rootTable(roots: readonly Root[]): Table {
  return {
    re: Float64Array.from(roots, ({ re }) => re),
    im: Float64Array.from(roots, ({ im }) => im),
    modulus: Float64Array.from(roots, modulus),
    multiplicity: Float64Array.from(roots, ({ multiplicity }) => multiplicity),
  };
}

export function describeMultistep(method: Multistep): Result {
  const properties = multistepProperties(method);
  const { steps, order, unevenOrder, errorConstant, zeroStable, strictlyStable, sigma, angle, aStable } = properties;
  return makeResult({
    values: {
      steps,
      order,
      unevenOrder,
      errorConstant,
      zeroStable,
      strictlyStable,
      sigma,
      angle,
      aStable,
      maxConstantRatio: maxConstantRatio(method),
      failedCondition: `${properties.failedCondition.text} = 0`,
    },
    tables: {
      coefficients: {
        i: Float64Array.from(method.alpha, (_, i) => i),
        alpha: Float64Array.from(method.alpha, ({ hi }) => hi),
        beta: Float64Array.from(method.beta, ({ hi }) => hi),
      },
      rootsAtZero: rootTable(properties.rootsAtZero),
      rootsAtInfinity: rootTable(properties.rootsAtInfinity),
    },
    checks: checks(properties),
    warnings: [...roundingWarnings(properties.typedDigits), ...unevenOrderWarnings(method)],
    figures: multistepFigures(method),
    formulas: methodFormulas(method),
    captions: { ...CAPTIONS },
  });
}
