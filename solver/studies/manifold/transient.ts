import { sum } from '../../arithmetic/dd';
import { identity, linearSolver, multiply, rounded, rowSumNorm, transpose } from '../../arithmetic/matrix';
import { shifted } from '../../integrate/roots';
import { sizeIn, type Point } from '../common/branch';
import type { Shooter, Shot } from './shooting';

/** The weights of the forward difference of this order. */
function differenceWeights(order: number): number[] {
  const weights = [1];
  for (let n = 1; n <= order; n++) weights.push((-weights[n - 1] * (order - n + 1)) / n);
  return weights;
}

/**
 * A shot whose start is lifted until the difference of this order of its first fast values vanishes. On the manifold
 * that difference is O(h^order), while an offset adds (R(∞) − 1)^order times itself. The first `order` steps must be
 * equal. `gain` is the factor by which rounding in those values reaches the last of them.
 */
export function withoutTransient(
  shooter: Shooter,
  guesses: readonly Point[],
  order: number,
): { shot: Shot; gain: number } | undefined {
  const { fast } = shooter.form;
  const weights = differenceWeights(order);
  let points = guesses;
  for (let pass = 0, before = Infinity; pass < 12; pass++) {
    const shot = shooter.land(points);
    if (!shot) return undefined;
    const { products } = shot;
    const solve = linearSolver(
      fast.map((_, i) => fast.map((_, j) => sum(weights.map((weight, n) => products[n][i][j].mul(weight))))),
    );
    if (!solve) return undefined;
    const lift = solve(fast.map((v) => sum(weights.map((weight, n) => shot.points[n].state[v].mul(-weight)))));
    const size = Math.max(...lift.map(({ hi }) => Math.abs(hi)));
    const gain =
      2 ** order * rowSumNorm(rounded(multiply(products[order], transpose(identity(fast.length).map(solve)))));
    const rounding = 4 * shooter.system.arithmetic.unit * sizeIn(fast, shot.points[0].state);
    if (size <= rounding) return { shot, gain };
    if (!(size < before / 2))
      return size * rowSumNorm(rounded(products[order])) <= 100 * gain * rounding ? { shot, gain } : undefined;
    points = [{ t: points[0].t, state: shifted(shot.points[0].state, fast, lift) }, ...shot.points.slice(1)];
    before = size;
  }
  return undefined;
}
