import * as z from 'zod';
import { LIMITS } from '../input/limits';
import { quantitySchema } from '../input/quantity';

const row = z
  .array(quantitySchema)
  .min(1)
  .max(LIMITS.stages + 1);
const name = z.string().max(200).optional();

const tableauSchema = z.strictObject({ name, A: z.array(row).min(1).max(LIMITS.stages), b: row, c: row.optional() });
const formulaSchema = z.strictObject({ name, alpha: row, beta: row, vary: z.enum(['alpha', 'beta']).optional() });

export const methodSchema = z.union([z.string().max(200), tableauSchema, formulaSchema], {
  error: 'expected the name of a method, {"A", "b"} or {"alpha", "beta"}',
});

export type TableauSpec = z.infer<typeof tableauSchema>;
export type FormulaSpec = z.infer<typeof formulaSchema>;
/** A method as a study gives it. */
export type MethodSpec = z.infer<typeof methodSchema>;
