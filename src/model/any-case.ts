import * as z from 'zod';

/** A schema of lower-case words that also takes them in any other letter case. */
export const inAnyCase = <T extends z.ZodType>(schema: T) =>
  z.preprocess((value) => (typeof value === 'string' ? value.toLowerCase() : value), schema);
