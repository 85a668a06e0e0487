import { maxConstantRatio, multistepProperties, parasiticRadiusAt } from '../../methods/analysis/multistep';
import { toDoubles } from '../../methods/analysis/rational';
import { modulus, quotient, rootsOf, valueAt, type Complex } from '../../methods/analysis/roots';
import type { Multistep } from '../../methods/method';
import type { Figure, Layer } from '../../report/figure';
import { formatNumber } from '../../report/format';
import { GAP, pathOf } from './outline';
import { AXES, dampingFigure, marks, square, stabilityRegion, viewOf } from './plane';

const UNIT_CIRCLE: readonly Complex[] = Array.from({ length: 721 }, (_, i) => ({
  re: Math.cos((Math.PI * i) / 360),
  im: Math.sin((Math.PI * i) / 360),
}));

/** Whether every root of Σ (α_i − zβ_i) ζ^i lies inside the unit circle, by the recursion of Schur and Cohn. */
function rootTest(alpha: readonly number[], beta: readonly number[]): (z: Complex) => boolean {
  const [re, im, lastRe, lastIm] = Array.from({ length: 4 }, () => new Float64Array(alpha.length));
  return (z) => {
    for (let i = 0; i < alpha.length; i++) {
      re[i] = alpha[i] - z.re * beta[i];
      im[i] = -z.im * beta[i];
    }
    for (let k = alpha.length - 1; k > 0; k--) {
      const r = quotient({ re: re[0], im: im[0] }, { re: re[k], im: -im[k] });
      if (!(r.re * r.re + r.im * r.im < 1)) return false;
      lastRe.set(re);
      lastIm.set(im);
      for (let i = 1; i <= k; i++) {
        re[i - 1] = lastRe[i] - r.re * lastRe[k - i] - r.im * lastIm[k - i];
        im[i - 1] = lastIm[i] - r.im * lastRe[k - i] + r.re * lastIm[k - i];
      }
    }
    return true;
  };
}

function region(method: Multistep): Figure {
  const [alpha, beta] = [toDoubles(method.alpha), toDoubles(method.beta)];
  const { angle } = multistepProperties(method);
  const locus = UNIT_CIRCLE.map((zeta) => quotient(valueAt(alpha, zeta), valueAt(beta, zeta)));
  const sizes = locus.map(modulus).filter(Number.isFinite);
  const scale = 1.5 * (sizes.sort((a, b) => a - b)[Math.floor(sizes.length / 2)] || 1);
  const drawn = pathOf(locus.map((z) => (modulus(z) < 100 * scale ? z : GAP)));
  const extras: Layer[] = [
    { type: 'curve', name: 'root locus', ...drawn, color: 'guide', line: 'dashed', weight: 'thin', backdrop: true },
  ];
  if (angle > 0 && angle < 90) {
    const [re, im] = [-Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
    const rays = pathOf([-1, 0, 1].map((side) => ({ re: 100 * scale * re * side ** 2, im: 100 * scale * im * side })));
    extras.push({ type: 'curve', name: `sector, φ = ${formatNumber(angle, 4)}°`, ...rays, color: 1, backdrop: true });
  }
  return stabilityRegion(method.label, rootTest(alpha, beta), scale, extras);
}

export const ROOT_NAMES = ['at z = 0', 'at z = ∞'] as const;

function roots(method: Multistep): Figure {
  const { rootsAtZero, rootsAtInfinity } = multistepProperties(method);
  const multiple = [...rootsAtZero, ...rootsAtInfinity].filter((root) => root.multiplicity > 1);
  return {
    id: 'roots',
    title: 'Roots at z = 0 and z = ∞',
    caption:
      'Zero-stability needs the roots at 0 in the unit disc, and those on its rim simple. ' +
      'The largest root at ∞ has modulus σ, the factor by which a step damps a very stiff component.',
    ...viewOf([...square(1), ...rootsAtZero, ...rootsAtInfinity], 'ζ'),
    layers: [
      ...AXES,
      { type: 'curve', ...pathOf(UNIT_CIRCLE), color: 'guide', weight: 'thin', shared: true },
      ...marks(ROOT_NAMES[0], rootsAtZero, 0),
      ...marks(ROOT_NAMES[1], rootsAtInfinity, 1),
      ...multiple.map(({ re, im, multiplicity }): Layer => ({ type: 'text', x: re, y: im, text: `×${multiplicity}` })),
    ],
  };
}

function ratioLimit(method: Multistep, limit: number): Figure {
  const radiusAt = parasiticRadiusAt(method);
  const x = Float64Array.from({ length: 201 }, (_, i) => 0.5 + (i / 200) * (Math.max(1.25 * limit, 3) - 0.5));
  return {
    id: 'ratio-limit',
    title: 'Zero-stability when each step is ω times the last',
    caption: 'Beyond the ratio at which this root leaves the unit circle, errors grow with every step.',
    x: { label: 'step ratio ω', scale: 'linear' },
    y: { label: 'largest parasitic root', scale: 'linear', min: 0, max: 2 },
    layers: [
      { type: 'rule', axis: 'y', at: [1], shared: true },
      { type: 'curve', name: 'largest root other than 1', x, y: x.map((ratio) => radiusAt(ratio)), color: 0 },
      { type: 'rule', axis: 'x', at: [limit], label: `ω = ${formatNumber(limit, 4)}`, line: 'dotted' },
    ],
  };
}

export function multistepFigures(method: Multistep): Figure[] {
  const factor = (z: number): number => {
    const polynomial = method.alpha.map((entry, i) => entry.hi - z * method.beta[i].hi);
    return polynomial.at(-1) === 0 ? NaN : modulus(rootsOf(polynomial)[0]);
  };
  const limit = maxConstantRatio(method);
  return [
    region(method),
    roots(method),
    dampingFigure('largest root', factor, multistepProperties(method).sigma, 'σ'),
    ...(Number.isFinite(limit) ? [ratioLimit(method, limit)] : []),
  ];
}
