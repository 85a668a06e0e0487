/** Real polynomials, as their coefficients from the constant term up, at complex arguments. */
import { eigenvalues, type Eigenvalue } from '../../arithmetic/matrix';

export type Complex = Eigenvalue;

export interface Root extends Complex {
  readonly multiplicity: number;
}

export const modulus = ({ re, im }: Complex): number => Math.sqrt(re * re + im * im);

export function quotient(a: Complex, b: Complex): Complex {
  const size = b.re * b.re + b.im * b.im;
  return { re: (a.re * b.re + a.im * b.im) / size, im: (a.im * b.re - a.re * b.im) / size };
}

export function valueAt(polynomial: readonly number[], z: Complex): Complex {
  let re = 0;
  let im = 0;
  for (let i = polynomial.length - 1; i >= 0; i--) {
    const next = re * z.re - im * z.im + polynomial[i];
    im = re * z.im + im * z.re;
    re = next;
  }
  return { re, im };
}

/** The size of the value at z beside the terms that it is the sum of. */
export function relativeValue(polynomial: readonly number[], z: Complex): number {
  return modulus(valueAt(polynomial, z)) / valueAt(polynomial.map(Math.abs), { re: modulus(z), im: 0 }).re;
}

/** -1 for the zero polynomial. */
export function degreeOf(polynomial: readonly number[]): number {
  let degree = polynomial.length - 1;
  while (degree >= 0 && polynomial[degree] === 0) degree--;
  return degree;
}

export const derivativeOf = (polynomial: readonly number[]): number[] =>
  polynomial.slice(1).map((coefficient, i) => coefficient * (i + 1));

function isMultipleRoot(polynomial: readonly number[], z: Complex, multiplicity: number): boolean {
  if (multiplicity === 0) return true;
  return (
    relativeValue(polynomial, z) < 1e-14 * polynomial.length &&
    isMultipleRoot(derivativeOf(polynomial), z, multiplicity - 1)
  );
}

function centre(points: readonly Complex[]): Complex {
  const mean = (part: keyof Complex): number => points.reduce((total, z) => total + z[part], 0) / points.length;
  return { re: mean('re'), im: mean('im') };
}

/** Rounding scatters an m-fold root by its m-th root, but the centre of the cluster keeps every digit. */
function gather(polynomial: readonly number[], scattered: Complex[]): Root[] {
  const roots: Root[] = [];
  while (scattered.length > 0) {
    const [first] = scattered;
    const distance = (z: Complex): number => Math.hypot(z.re - first.re, z.im - first.im);
    scattered.sort((a, b) => distance(a) - distance(b));
    let size = scattered.length;
    while (size > 1 && !isMultipleRoot(polynomial, centre(scattered.slice(0, size)), size)) size--;
    roots.push({ ...centre(scattered.splice(0, size)), multiplicity: size });
  }
  return roots;
}

/** The distinct roots, largest first. */
export function rootsOf(polynomial: readonly number[]): Root[] {
  const atZero = polynomial.findIndex((coefficient) => coefficient !== 0);
  if (atZero < 0) return [];
  const rest = polynomial.slice(atZero, degreeOf(polynomial) + 1);
  const n = rest.length - 1;
  // Scaled so that the roots' geometric mean is 1, which balances the companion matrix.
  const scale = 2 ** Math.round(Math.log2(Math.abs(rest[0] / rest[n])) / Math.max(n, 1));
  const companion = Array.from({ length: n }, (_, i) =>
    Array.from({ length: n }, (_, j) => (i === 0 ? -rest[n - 1 - j] / rest[n] / scale ** (j + 1) : +(j === i - 1))),
  );
  const scattered = eigenvalues(companion).map(({ re, im }) => ({ re: re * scale, im: im * scale }));
  const roots = gather(rest, scattered).sort((a, b) => modulus(b) - modulus(a) || b.re - a.re || b.im - a.im);
  return atZero > 0 ? [...roots, { re: 0, im: 0, multiplicity: atZero }] : roots;
}
