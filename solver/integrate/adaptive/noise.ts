import type { Dd } from '../../arithmetic/dd';
import { zeros, type Vector } from '../../arithmetic/vector';
import type { System } from '../system';
import type { Tolerance } from './integrator';

/** A step is held back by rounding once that makes up this share of the tolerance. */
const NOISY_SHARE = 0.02;

/**
 * Where rounding in f, rather than the method's error, is what keeps steps of size h from growing: the variable that
 * suffers most, and a larger atol that gives it room.
 */
export function atolAboveRounding(
  system: System,
  { rtol, atol }: Tolerance,
  t: Dd,
  state: Vector,
  h: number,
): { variable: number; atol: number } | undefined {
  const { size, arithmetic } = system;
  const [noise, jacobian] = [zeros(size), zeros(size * size)];
  system.noise()(t, state, noise);
  system.jacobian('double')(t, state, jacobian);
  const needs = noise.hi.map((bound, i) => {
    const moved = (arithmetic.unit * bound * h) / (1 + h * Math.abs(jacobian.hi[i * size + i]));
    return moved < Infinity && moved > NOISY_SHARE * (atol + rtol * Math.abs(state.hi[i])) ? moved / NOISY_SHARE : 0;
  });
  const most = Math.max(...needs);
  return most > 0 ? { variable: needs.indexOf(most), atol: Number(`1e${Math.ceil(Math.log10(most))}`) } : undefined;
}
