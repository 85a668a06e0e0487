import * as z from 'zod';
import { planeFields, runFields } from '../fields';

export const trajectorySchema = z.strictObject({
  kind: z.literal('trajectory'),
  ...runFields,
  ...planeFields,
  /** Whether to hold the run against the exact or the reference solution. */
  errors: z.boolean().optional(),
});

export type TrajectoryStudy = z.infer<typeof trajectorySchema>;
