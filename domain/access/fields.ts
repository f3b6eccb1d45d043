import { z } from 'zod';
import { strongestTags, TAGS } from '@/model/permissions';

export const tagList = z.array(z.enum(TAGS)).transform((tags) => strongestTags((tag) => tags.includes(tag)));

/** Empty text is the same as none. */
export const description = z
  .string()
  .trim()
  .max(2_000)
  .regex(/^[^\0\p{Cs}]*$/u, 'must be plain text')
  .transform((text) => text || null)
  .nullish();
