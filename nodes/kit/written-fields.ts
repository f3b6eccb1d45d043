import { z } from 'zod';
import { DATE_ORDERS } from '@/lib/written/dates';
import { DECIMAL_MARKS } from '@/lib/written/numbers';
import { choice } from '@/model/fields';
import type { FormHint } from '@/model/form-hints';

/** The settings of every node that reads columns of numbers and dates from text. */
export const CONVENTION_FIELDS = {
  decimalMark: z
    .enum(DECIMAL_MARKS)
    .optional()
    .describe('For columns of numbers. Without it, their values must show which it is.'),
  dateOrder: choice(DATE_ORDERS)
    .optional()
    .describe('For columns of dates. Without it, their values must show which it is.'),
};

export const CONVENTION_HINTS: Record<keyof typeof CONVENTION_FIELDS, FormHint> = {
  decimalMark: { advanced: true, options: { '.': 'Point: 1.5', ',': 'Comma: 1,5' } },
  dateOrder: { advanced: true, options: { dmy: 'Day first', mdy: 'Month first' } },
};
