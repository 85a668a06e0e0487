/** The A(φ) angle of a multistep formula, from its root locus (Solving ODEs II, V.1 and V.2). */
import { modulus, quotient, relativeValue, rootsOf, valueAt } from './roots';

const SAMPLES = 2048;

function smallestBetween(f: (x: number) => number, from: number, to: number): number {
  while (to - from > 1e-13) {
    const third = (to - from) / 3;
    if (f(from + third) < f(to - third)) to -= third;
    else from += third;
  }
  return Math.min(f(from), f(to));
}

/**
 * In degrees, up to 90; 0 if the stability region holds no sector about the negative axis.
 * The region's boundary lies on z = ρ/σ of the unit circle, so the sector reaches as far as that curve lets it.
 */
export function sectorAngle(alpha: readonly number[], beta: readonly number[], tolerance: number): number {
  const k = alpha.length - 1;
  const atMinusOne = alpha.map((entry, i) => entry + beta[i]);
  if (atMinusOne[k] === 0 || rootsOf(atMinusOne).some((root) => modulus(root) > 1 + tolerance)) return 0;

  // Near 0 and ∞ the direction of z is lost in the coefficients' error.
  const blur = Math.sqrt(tolerance);
  const angleAt = (theta: number): number => {
    const zeta = { re: Math.cos(theta), im: Math.sin(theta) };
    if (!(relativeValue(alpha, zeta) > blur && relativeValue(beta, zeta) > blur)) return 180;
    const z = quotient(valueAt(alpha, zeta), valueAt(beta, zeta));
    return (Math.atan2(Math.abs(z.im), -z.re) * 180) / Math.PI;
  };
  const width = Math.PI / SAMPLES;
  const angles = Array.from({ length: SAMPLES + 3 }, (_, i) => angleAt((i - 1) * width));
  const slack = 10 * blur;
  let angle = 90;
  for (let i = 1; i <= SAMPLES + 1; i++) {
    if (angles[i] > 90 - slack || angles[i] > angles[i - 1] || angles[i] > angles[i + 1]) continue;
    angle = Math.min(angle, angles[i], smallestBetween(angleAt, (i - 2) * width, i * width));
  }
  return angle < 1e-6 ? 0 : angle;
}
