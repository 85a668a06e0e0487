import * as z from 'zod';
import { namedQuantities, planeFields, runFields } from '../fields';

const MOST_POINTS = 10_000;
export const DEFAULT_POINTS = 40;

export const manifoldSchema = z.strictObject({
  kind: z.literal('manifold'),
  ...runFields,
  ...planeFields,
  /** The slow points at which to measure; by default they lie along the solution. */
  at: z.array(namedQuantities).min(1).max(MOST_POINTS).optional(),
  /** How many points to take along the solution. */
  points: z.int().min(1).max(MOST_POINTS).optional(),
});

export type ManifoldStudy = z.infer<typeof manifoldSchema>;
