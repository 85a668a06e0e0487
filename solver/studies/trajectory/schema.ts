import * as z from 'zod';
import { LIMITS } from '../../input/limits';
import { quantitySchema as quantity } from '../../input/quantity';
import { planeFields, runFields } from '../fields';

export const trajectorySchema = z.strictObject({
  kind: z.literal('trajectory'),
  ...runFields,
  ...planeFields,
  /** Whether to hold the run against the exact or the reference solution. */
  errors: z.boolean().optional(),
  /** Times that an adaptive solver is to step to: these, or the ends of `count` even parts of the interval. */
  outputTimes: z
    .union(
      [
        z.array(quantity).min(1),
        z.strictObject({
          count: z
            .int()
            .min(1)
            .max(LIMITS.steps / 10),
        }),
      ],
      {
        error: 'expected a list of times, or {"count": number of even parts}',
      },
    )
    .optional(),
});

export type TrajectoryStudy = z.infer<typeof trajectorySchema>;
