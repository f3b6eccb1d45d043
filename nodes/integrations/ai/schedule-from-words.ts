import type { Fault } from '@/formats/schemas/faults';
import type { JsonObject } from '@/lib/json';
import { StepError } from '@/model/errors';
import { checkShape, formatPath } from '@/model/problem';
import { asPoint } from '@/model/schema';
import { scheduleTrigger } from '@/nodes/core/triggers/schedule';
import { askFor } from './model/ask-for';
import type { Models } from './model/models';

export type WordedSchedule = {
  cron?: string | undefined;
  intervalSeconds?: number | undefined;
  timezone: string;
};

const INSTRUCTIONS = `Turn the user's words into a schedule. Give either "cron" or "intervalSeconds", and null for the other.
Cron has five fields: minute, hour, day of month, month, weekday (0 is Sunday). A sixth, for seconds, goes first.
If both day of month and weekday are set, either one is enough. "L" is a month's last day, and "1#2" its second Monday.
Use an interval for a pace that does not divide an hour or a day, such as every 65 minutes.
If the words are no schedule, or neither form can say it exactly, give only "problem".`;

const SCHEDULE = asPoint({
  name: 'Schedule',
  points: [
    { name: 'cron', type: 'text' },
    { name: 'intervalSeconds', type: 'integer' },
    {
      name: 'timezone',
      type: 'text',
      description: 'An IANA zone, only if the words name a place or a zone.',
    },
    { name: 'problem', type: 'text', description: 'One sentence that says why there is no schedule.' },
  ],
});

/** What a model makes of some words, once the schedule's own rules accept it. */
export async function scheduleFromWords(
  models: Models,
  { text, model, timezone }: { text: string; model: string; timezone: string },
): Promise<WordedSchedule> {
  const scheduleOf = (reply: JsonObject): WordedSchedule => ({
    ...(reply.cron !== null && { cron: String(reply.cron) }),
    ...(reply.intervalSeconds !== null && { intervalSeconds: Number(reply.intervalSeconds) }),
    timezone: String(reply.timezone ?? timezone),
  });
  function alsoCheck(reply: JsonObject): Fault[] {
    const checked = checkShape(scheduleTrigger.config, scheduleOf(reply));
    if (reply.problem || 'value' in checked) return [];
    return checked.faults.map(({ path, phrase }) => ({
      field: formatPath(path),
      message: phrase.replace(/\.$/, ''),
    }));
  }
  const question = {
    model,
    instructions: INSTRUCTIONS,
    messages: [{ role: 'user' as const, content: text }],
  };
  const reply = await askFor(models, question, { group: SCHEDULE, alsoCheck });
  if (reply.problem)
    throw new StepError(
      'BAD_INPUT',
      `The model found no schedule in that. ${String(reply.problem).slice(0, 300)}`,
    );
  return scheduleOf(reply);
}
