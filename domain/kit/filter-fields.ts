import { z } from 'zod';

// Fields of a list's filter, which comes from GraphQL or from the address of an export.

export const words = z
  .string()
  .trim()
  .max(300)
  .regex(/^\P{Cc}*$/u, 'must be one line of text')
  .nullish();

export const moment = z
  .union(
    [z.date(), z.iso.datetime({ offset: true }).transform((text) => new Date(text))],
    'must be a time such as 2030-01-31T08:00:00Z',
  )
  .nullish();
