/** The A(φ) angle of a multistep formula, from its root locus (Solving ODEs II, V.1 and V.2). */
import { derivativeOf, modulus, quotient, relativeValue, rootsOf, valueAt, type Complex } from './roots';

const SAMPLES = 2048;

function smallestBetween(f: (x: number) => number, from: number, to: number): number {
  while (to - from > 1e-13) {
    const third = (to - from) / 3;
    if (f(from + third) < f(to - third)) to -= third;
    else from += third;
  }
  return Math.min(f(from), f(to));
}

const argument = ({ re, im }: Complex): number => Math.atan2(im, re);

/** The angle between the direction `phase`, in radians, and the negative axis, in degrees. */
const offAxis = (phase: number): number => (Math.abs(Math.atan2(Math.sin(phase), -Math.cos(phase))) * 180) / Math.PI;

/** The directions in which the locus leaves 0 and ∞, from the first terms of ρ and σ at their roots on the circle. */
function limitAngles(alpha: readonly number[], beta: readonly number[], tolerance: number): number[] {
  const firstTerm = (polynomial: readonly number[], zeta: Complex, power = 0): { power: number; phase: number } =>
    polynomial.length > 1 && !(relativeValue(polynomial, zeta) > 10 * tolerance)
      ? firstTerm(derivativeOf(polynomial), zeta, power + 1)
      : { power, phase: argument(valueAt(polynomial, zeta)) };
  return [...rootsOf(alpha), ...rootsOf(beta)]
    .filter((zeta) => Math.abs(modulus(zeta) - 1) <= tolerance)
    .flatMap((zeta) => {
      const [above, below] = [firstTerm(alpha, zeta), firstTerm(beta, zeta)];
      const tangents = [-1, 1].map((side) => argument(zeta) + (side * Math.PI) / 2);
      return tangents.map((tangent) => offAxis(above.phase - below.phase + (above.power - below.power) * tangent));
    });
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
    return offAxis(argument(quotient(valueAt(alpha, zeta), valueAt(beta, zeta))));
  };
  const width = Math.PI / SAMPLES;
  const angles = Array.from({ length: SAMPLES + 3 }, (_, i) => angleAt((i - 1) * width));
  const slack = 10 * blur;
  let angle = Math.min(90, ...limitAngles(alpha, beta, tolerance).filter((limit) => limit < 90 - slack));
  for (let i = 1; i <= SAMPLES + 1; i++) {
    if (angles[i] > 90 - slack || angles[i] > angles[i - 1] || angles[i] > angles[i + 1]) continue;
    angle = Math.min(angle, angles[i], smallestBetween(angleAt, (i - 2) * width, i * width));
  }
  return angle < 1e-6 ? 0 : angle;
}
