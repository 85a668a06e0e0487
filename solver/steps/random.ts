/** Uniform numbers in [0, 1) from integer arithmetic alone: a Weyl sequence through MurmurHash3's finalizer. */
function uniformNumbers(seed: number): () => number {
  const mix = (bits: number): number => {
    const once = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
    return (twice ^ (twice >>> 16)) >>> 0;
  };
  let state = mix(mix(seed | 0) ^ Math.floor(seed / 2 ** 32));
  return () => mix((state = (state + 0x9e3779b9) | 0)) / 2 ** 32;
}

/**
 * Proportions of steps whose neighbours' ratios lie within [1/maxRatio, maxRatio]. They walk at random and turn back
 * at 1/maxRatio and maxRatio, so a long sequence does not drift. Only + − × ÷ are used, which round alike everywhere.
 */
export function randomProportions(seed: number, maxRatio: number, count: number): Float64Array {
  const next = uniformNumbers(seed);
  const proportions = new Float64Array(count).fill(1);
  for (let n = 1; n < count; n++) {
    const ratio = 1 + (maxRatio - 1) * next();
    const [up, down] = [proportions[n - 1] * ratio, proportions[n - 1] / ratio];
    const rises = next() < 0.5;
    proportions[n] = (rises ? up <= maxRatio : down < 1 / maxRatio) ? up : down;
  }
  return proportions;
}
