import { z } from 'zod';
import type { JsonObject } from '@/lib/json';
import { ianaName } from '@/lib/time-zones';
import { anyJson, wholeNumber } from '@/model/fields';
import { LIMITS } from '@/model/limits';
import { type ConfigOf, defineNode } from '@/model/node-definition';
import { cronFault, isTimeZone, nextCronTime } from './cron';
import { cronInWords } from './cron-words';

const UNITS = [
  ['day', 86_400],
  ['hour', 3_600],
  ['minute', 60],
] as const;

function paceInWords(seconds: number): string {
  const [unit, length] = UNITS.find(([, length]) => seconds % length === 0) ?? ['second', 1];
  return seconds === length ? `Every ${unit}` : `Every ${seconds / length} ${unit}s`;
}

function checkCron(cron: string, context: z.RefinementCtx): void {
  const message = cronFault(cron);
  if (message) context.addIssue({ code: 'custom', message });
}

export const scheduleTrigger = defineNode({
  type: 'trigger.schedule',
  title: 'Schedule',
  family: 'Triggers',
  icon: 'calendar-clock',
  description:
    'Starts a run at the times of a cron expression, or at an interval. [Triggers](../guide/triggers.md) covers clock changes and downtime.',
  output: '`triggered_at` (the due time), `cron_expression` or `interval_seconds`, and the fields of `body`.',
  nature: 'trigger',
  config: z
    .strictObject({
      cron: z
        .string()
        .max(500, { abort: true })
        .superRefine(checkCron)
        .optional()
        .describe('Minute, hour, day of month, month and weekday. With six fields, seconds come first.'),
      timezone: z
        .string()
        .overwrite(ianaName)
        .refine(isTimeZone, 'must be an IANA time zone, such as Europe/Berlin')
        .default('UTC')
        .describe('The zone that `cron` is read in, by its IANA or Windows name.'),
      intervalSeconds: wholeNumber(1, LIMITS.waitSeconds)
        .optional()
        .describe('The time from one run to the next, counted from publishing.'),
      body: z.record(z.string(), anyJson()).default({}).describe('Fixed fields to put out every time.'),
    })
    .refine(
      ({ cron, intervalSeconds }) => (cron === undefined) !== (intervalSeconds === undefined),
      'needs either cron or intervalSeconds',
    ),
  example: { cron: '0 9 * * 1-5', timezone: 'Europe/Berlin', body: { report: 'backlog' } },
  summary: ({ cron, timezone, intervalSeconds = 0 }) =>
    cron === undefined ? paceInWords(intervalSeconds) : `${cronInWords(cron)} (${timezone})`,
  form: {
    preview: 'schedule',
    modes: [
      { label: 'At set times', fields: ['cron', 'timezone'] },
      { label: 'At an interval', fields: ['intervalSeconds'] },
    ],
    fields: {
      cron: { label: 'Repeat', control: 'cron', description: '' },
      timezone: { label: 'Time zone', control: 'timezone', description: 'The zone that the times are in.' },
      intervalSeconds: { label: 'Every', unit: 'seconds' },
      body: { label: 'Fixed output', item: 'field', advanced: true },
    },
  },
});

export type Schedule = ConfigOf<typeof scheduleTrigger>;

/** The first due time after `after`. An interval keeps in step with `anchor`, so lateness does not add up. */
export function nextDueTime(
  { cron, timezone, intervalSeconds = 1 }: Schedule,
  anchor: Date,
  after: Date = anchor,
): Date | null {
  const from = Math.max(anchor.getTime(), after.getTime());
  if (cron !== undefined) return nextCronTime(cron, timezone, new Date(from));
  const start = Math.floor(anchor.getTime() / 1_000) * 1_000;
  const interval = intervalSeconds * 1_000;
  return new Date(start + (Math.floor((from - start) / interval) + 1) * interval);
}

export function scheduleOutput({ cron, intervalSeconds = 1, body }: Schedule, dueAt: Date): JsonObject {
  const pace: JsonObject =
    cron === undefined ? { interval_seconds: intervalSeconds } : { cron_expression: cron };
  return { triggered_at: dueAt.toISOString().replace('.000Z', 'Z'), ...pace, ...body };
}
