import * as z from 'zod';
import { LIMITS } from '../../input/limits';
import { quantitySchema } from '../../input/quantity';
import { runFields } from '../fields';

export const DEFAULT_LEVELS = 3;

export const stabilitySchema = z.strictObject({
  kind: z.literal('stability'),
  ...runFields,
  /** The constants are measured on this many grids, each halving the steps of the one before. */
  levels: z.int().min(1).max(LIMITS.levels).optional(),
  /** The further values of ε at which they are measured; by default two near the problem's own. */
  epsilons: z.array(quantitySchema).max(LIMITS.levels).optional(),
});

export type StabilityStudy = z.infer<typeof stabilitySchema>;
