import * as z from 'zod';
import { quantitySchema as quantity } from '../../input/quantity';
import { problemFields } from '../fields';

export const workPrecisionSchema = z.strictObject({
  kind: z.literal('work-precision'),
  ...problemFields,
  /** Values of rtol. */
  tolerances: z.array(quantity).min(1).max(100).optional(),
  /** atol over rtol. */
  atolScale: quantity.optional(),
});

export type WorkPrecisionStudy = z.infer<typeof workPrecisionSchema>;
