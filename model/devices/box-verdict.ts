import { z } from 'zod';

export const BOX_EVENT = 'boxvalidated';

export const FAILURE_CODES = [
  'EMPTY',
  'MIXED_PRODUCTS',
  'WRONG_PRODUCT',
  'WRONG_QUANTITY',
  'TOO_MANY_TAGS',
  'TIMED_OUT',
  'INTERRUPTED',
] as const;

export const boxVerdict = z.object({
  passed: z.boolean().meta({ title: 'Passed' }),
  reasons: z
    .array(z.object({ code: z.enum(FAILURE_CODES), message: z.string() }))
    .meta({ title: 'Why it failed' }),
  quantity: z.int32().meta({ title: 'Number of items' }),
  products: z
    .array(z.object({ gtin: z.string().nullable(), quantity: z.int32(), epcs: z.array(z.string()) }))
    .meta({ title: 'Products, the most numerous first' }),
  containers: z.array(z.string()).meta({ title: 'EPCs of the box itself' }),
  repeats: z.int32().meta({ title: 'Tags of earlier boxes that were dropped' }),
  reference: z.string().nullable().meta({ title: 'Reference' }),
  output: z.int32().nullable().meta({ title: 'Output that was pulsed' }),
  outputError: z.string().nullable().meta({ title: 'Why its output was not pulsed' }),
  startedAt: z.iso.datetime().meta({ title: 'Started' }),
  timestamp: z.iso.datetime().meta({ title: 'Time' }),
});
export type BoxVerdict = z.infer<typeof boxVerdict>;
export type FailureReason = BoxVerdict['reasons'][number];
