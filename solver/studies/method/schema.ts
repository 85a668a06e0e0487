import * as z from 'zod';
import { commonFields } from '../fields';

export const methodStudySchema = z.strictObject({ kind: z.literal('method'), ...commonFields });

export type MethodStudy = z.infer<typeof methodStudySchema>;
