import { z } from 'zod';
import { numberTemplate, valueTemplate } from '@/model/fields';
import { LIMITS } from '@/model/limits';
import { defineNode } from '@/model/node-definition';
import { templateInBrief } from '@/nodes/kit/summaries';

export const WAIT_UNITS = ['days', 'hours', 'minutes', 'seconds'] as const;

const SYMBOLS = { days: 'd', hours: 'h', minutes: 'min', seconds: 's' };

export const waitNode = defineNode({
  type: 'wait',
  title: 'Wait',
  family: 'Logic',
  icon: 'hourglass',
  description: 'Holds the run for up to a year. A waiting run uses no memory and outlives any restart.',
  output: 'The input.',
  nature: 'pause',
  onlySleeps: true,
  config: z
    .strictObject({
      seconds: numberTemplate(0, LIMITS.waitSeconds).optional().describe('How long to wait.'),
      minutes: numberTemplate(0, LIMITS.waitSeconds / 60)
        .optional()
        .describe('Added to `seconds`.'),
      hours: numberTemplate(0, LIMITS.waitSeconds / 3_600)
        .optional()
        .describe('Added too.'),
      days: numberTemplate(0, LIMITS.waitSeconds / 86_400)
        .optional()
        .describe('Added too, at 24 hours each.'),
      until: valueTemplate()
        .optional()
        .describe(
          'When to go on: a date such as 2030-01-31T08:00:00Z or 20300131. It is in UTC unless it has an offset.',
        ),
    })
    .refine(
      (config) => WAIT_UNITS.some((unit) => config[unit] !== undefined) !== (config.until !== undefined),
      'needs either seconds or until',
    ),
  example: { seconds: 300 },
  keepsInputFields: true,
  summary(config) {
    if (config.until !== undefined) return `Until ${templateInBrief(config.until)}`;
    const given = WAIT_UNITS.filter((unit) => config[unit] !== undefined);
    return given.map((unit) => `${templateInBrief(config[unit] ?? 0)} ${SYMBOLS[unit]}`).join(' ');
  },
  form: {
    inline: true,
    modes: [
      { label: 'For a time', fields: [...WAIT_UNITS] },
      { label: 'Until a moment', fields: ['until'] },
    ],
    fields: { days: {}, hours: {}, minutes: {}, seconds: {}, until: { placeholder: '2030-01-31T08:00:00Z' } },
  },
});
