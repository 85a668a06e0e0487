import fc from 'fast-check';

/** A longer search: `PROPERTY_SEED=7 PROPERTY_EFFORT=50 npx vitest run tests/solver`. */
const seed = Number(process.env.PROPERTY_SEED ?? 1);
const effort = Number(process.env.PROPERTY_EFFORT ?? 1);

/** Checks `holds` on `runs` values, the same ones every time. It fails by throwing. */
export function forAll<T>(values: fc.Arbitrary<T>, runs: number, holds: (value: T) => unknown): void {
  fc.assert(
    fc.property(values, (value) => void holds(value)),
    { seed, numRuns: runs * effort },
  );
}

/** Evenly spread, unlike `fc.double`, which favours the tiny. */
export const between = (low: number, high: number): fc.Arbitrary<number> =>
  fc.noBias(fc.integer({ min: 0, max: 2 ** 45 })).map((n) => low + (high - low) * (n / 2 ** 45));
