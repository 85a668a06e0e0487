import * as z from 'zod';
import { runFields } from '../fields';

/** The named methods that have an expansion study. A tableau or formula equal to one of them serves too. */
export const EXPANSION_METHODS = ['implicit-euler', 'midpoint', 'trapezoidal'] as const;

export const DEFAULT_ORDER = 4;

/** As text, which keeps the digits that were printed: "2.10E-03". */
const printed = z
  .string()
  .max(40)
  .regex(/^[+-]?\d+(\.\d+)?([eE][+-]?\d{1,3})?$/, 'expected a number as printed, in quotes, such as "2.10E-03"');

export const expansionSchema = z.strictObject({
  kind: z.literal('expansion'),
  ...runFields,
  /** The highest power of h among the smooth terms. */
  order: z.int().min(1).max(6).optional(),
  /** How many grids, each halving the steps of the one before, are extrapolated. By default 5, or fewer on long runs. */
  levels: z.int().min(3).max(8).optional(),
  /** The highest difference quotient of the error to take at the end point, on each level. */
  quotients: z.int().min(0).max(8).optional(),
  /** Numbers from the literature to set beside the result, by a value's name or by `table.column`. */
  published: z.record(z.string().max(200), z.array(printed).min(1).max(1000)).optional(),
});

export type ExpansionStudy = z.infer<typeof expansionSchema>;
