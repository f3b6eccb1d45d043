import { z } from 'zod';
import { numberTemplate, valueTemplate } from '@/model/fields';
import { LIMITS } from '@/model/limits';
import { defineNode } from '@/model/node-definition';
import { templateInBrief } from '../summaries';

export const waitNode = defineNode({
  type: 'wait',
  title: 'Wait',
  family: 'Logic',
  icon: 'hourglass',
  description: 'Holds the run for up to a year. A waiting run uses no memory and outlives any restart.',
  output: 'The input.',
  nature: 'pause',
  config: z
    .strictObject({
      seconds: numberTemplate(0, LIMITS.waitSeconds).optional().describe('How long to wait.'),
      until: valueTemplate()
        .optional()
        .describe('When to go on: an ISO 8601 time (UTC unless it has an offset) or a Unix time.'),
    })
    .refine(
      ({ seconds, until }) => (seconds === undefined) !== (until === undefined),
      'needs either seconds or until',
    ),
  example: { seconds: 300 },
  summary: ({ seconds, until = null }) =>
    seconds === undefined ? `Until ${templateInBrief(until)}` : `${templateInBrief(seconds)} s`,
});
