import * as z from 'zod';

/** A number as a study gives it: a JSON number (meaning its shortest decimal spelling) or a constant expression. */
export type Quantity = number | string;

export const quantitySchema = z.union([z.number(), z.string().max(10_000)], {
  error: 'expected a number, or a string that holds a constant expression',
});
