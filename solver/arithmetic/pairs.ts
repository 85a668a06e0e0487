/**
 * Double-double operations on bare (high, low) pairs, for loops that must not allocate.
 * Each returns the high part of its result and leaves the low part in LOW[0].
 * Where the error terms overflow, the result is the plain double one, so infinities behave as usual.
 */
export const LOW = new Float64Array(1);

/** 2^27 + 1 splits a double into halves whose products are exact (Dekker). */
const SPLITTER = 134217729;

function renormalize(high: number, low: number): number {
  const sum = high + low;
  if (sum - sum !== 0) {
    LOW[0] = 0;
    return high;
  }
  LOW[0] = low - (sum - high);
  return sum;
}

/** The rounding error of `product`, which is a·b. */
function productError(a: number, b: number, product: number): number {
  const scaledA = SPLITTER * a;
  const aHigh = scaledA - (scaledA - a);
  const aLow = a - aHigh;
  const scaledB = SPLITTER * b;
  const bHigh = scaledB - (scaledB - b);
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

export function addPairs(aHigh: number, aLow: number, bHigh: number, bLow: number): number {
  // Both parts are summed without error (Knuth), which keeps the relative error small under cancellation.
  const high = aHigh + bHigh;
  if (high - high !== 0) return renormalize(high, 0);
  const highPart = high - aHigh;
  const low = aLow + bLow;
  const lowPart = low - aLow;
  const middle = aHigh - (high - highPart) + (bHigh - highPart) + low;
  const sum = high + middle;
  return renormalize(sum, middle - (sum - high) + (aLow - (low - lowPart) + (bLow - lowPart)));
}

export function multiplyPairs(aHigh: number, aLow: number, bHigh: number, bLow: number): number {
  const product = aHigh * bHigh;
  return renormalize(product, productError(aHigh, bHigh, product) + (aHigh * bLow + aLow * bHigh));
}

export function dividePairs(aHigh: number, aLow: number, bHigh: number, bLow: number): number {
  const quotient = aHigh / bHigh;
  const product = quotient * bHigh;
  const remainder = aHigh - product - productError(quotient, bHigh, product) + aLow - quotient * bLow;
  return renormalize(quotient, remainder / bHigh);
}
