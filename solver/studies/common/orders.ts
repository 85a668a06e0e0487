/** Observed orders. */

export interface Fit {
  /** y ≈ constant · x^order. */
  readonly order: number;
  readonly constant: number;
  /** The indices of the points that it rests on. */
  readonly used: readonly number[];
}

/** The least-squares slope and intercept. */
export function fitLine(x: readonly number[], y: readonly number[]): { slope: number; intercept: number } {
  const mean = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0) / values.length;
  const [centreX, centreY] = [mean(x), mean(y)];
  const slope =
    mean(x.map((value, i) => (value - centreX) * (y[i] - centreY))) / mean(x.map((value) => (value - centreX) ** 2));
  return { slope, intercept: centreY - slope * centreX };
}

/** Fits |y| to a power of x over the last `most` points that are not noise. Undefined if there are not two. */
export function fitOrder(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  noise?: ArrayLike<number>,
  most = 3,
): Fit | undefined {
  const usable = Array.from(x, (_, i) => i).filter((i) => !noise?.[i] && Number.isFinite(Math.log(Math.abs(y[i]))));
  const used = usable.slice(-most);
  if (used.length < 2) return undefined;
  const { slope, intercept } = fitLine(
    used.map((i) => Math.log(x[i])),
    used.map((i) => Math.log(Math.abs(y[i]))),
  );
  return { order: slope, constant: Math.exp(intercept), used };
}

/** log₂ of each entry over the next, in size; NaN where either is noise. */
export function halvingOrders(values: Float64Array, noise?: ArrayLike<number>): Float64Array {
  return values.slice(0, -1).map((value, i) => {
    const order = Math.log2(Math.abs(value / values[i + 1]));
    return noise?.[i] || noise?.[i + 1] || !Number.isFinite(order) ? NaN : order;
  });
}

export const formatOrder = (order: number): string =>
  order
    .toFixed(2)
    .replace(/^-(?=0\.00)/, '')
    .replace('-', '−');
