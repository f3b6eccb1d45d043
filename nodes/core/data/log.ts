import { z } from 'zod';
import { textTemplate } from '@/model/fields';
import { defineNode } from '@/model/node-definition';
import { LOG_LEVELS } from '@/model/run';
import { templateInBrief } from '@/nodes/kit/summaries';

const LONG_NAMES: ReadonlyMap<unknown, string> = new Map([
  ['information', 'info'],
  ['warning', 'warn'],
]);

function shortName(level: unknown): unknown {
  const name = typeof level === 'string' ? level.toLowerCase() : level;
  return LONG_NAMES.get(name) ?? name;
}

export const logNode = defineNode({
  type: 'log',
  title: 'Log',
  family: 'Data',
  icon: 'scroll-text',
  description: "Writes a line to the step's log.",
  output: 'The input.',
  nature: 'pure',
  config: z.strictObject({
    message: textTemplate().optional().describe('Without it, the input is logged.'),
    level: z.preprocess(shortName, z.enum(LOG_LEVELS)).default('info').describe('How much it matters.'),
  }),
  example: { message: 'Order {{ id }} is over the limit.', level: 'warn' },
  keepsInputFields: true,
  summary: ({ message = 'Logs the input' }) => templateInBrief(message),
  form: { fields: { level: { options: { warn: 'Warning' } } } },
});
