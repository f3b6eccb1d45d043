import type { ReactNode } from 'react';
import type { JsonObject } from '@/lib/json';
import { cronInWords } from '@/nodes/core/triggers/cron-words';
import { nextDueTime, scheduleTrigger } from '@/nodes/core/triggers/schedule';

const TIMES_SHOWN = 5;

/** The schedule in words, and its next times as the server will work them out. */
export function SchedulePreview({
  config,
  label = 'Next times',
}: {
  config: JsonObject;
  label?: string;
}): ReactNode {
  const schedule = scheduleTrigger.config.safeParse(config).data;
  if (!schedule) return null;
  const { cron, timezone } = schedule;
  const now = new Date();
  const times: Date[] = [];
  for (
    let due = nextDueTime(schedule, now);
    due && times.length < TIMES_SHOWN;
    due = nextDueTime(schedule, now, due)
  )
    times.push(due);
  const format = new Intl.DateTimeFormat('en-GB', {
    dateStyle: 'full',
    timeStyle: 'medium',
    timeZone: timezone,
  });
  return (
    <section aria-label={label} className="w-full rounded-lg border bg-sunken p-3">
      <p aria-live="polite" className="font-medium">
        {cron === undefined ? scheduleTrigger.summary(schedule) : cronInWords(cron)}
      </p>
      <p className="mb-1 text-muted text-small">Next times in {timezone}, if it is published now</p>
      <ol className="tabular-nums">
        {times.map((time) => (
          <li key={time.getTime()}>{format.format(time)}</li>
        ))}
      </ol>
    </section>
  );
}
