export const PACES = {
  minutes: 'Every few minutes',
  hourly: 'Every hour',
  daily: 'Every day',
  weekly: 'On days of the week',
  monthly: 'Every month',
} as const;
export type Pace = keyof typeof PACES;

/** A schedule as people state it. Each pace uses some of the fields, and keeps the rest for the others. */
export interface CronPlan {
  pace: Pace;
  step: number;
  minute: number;
  hour: number;
  weekdays: number[];
  day: number;
}

export const FIRST_PLAN: CronPlan = {
  pace: 'daily',
  step: 15,
  minute: 0,
  hour: 9,
  weekdays: [1, 2, 3, 4, 5],
  day: 1,
};

export function cronOf({ pace, step, minute, hour, weekdays, day }: CronPlan): string {
  if (pace === 'minutes') return `*/${step} * * * *`;
  if (pace === 'hourly') return `${minute} * * * *`;
  return `${minute} ${hour} ${pace === 'monthly' ? day : '*'} * ${pace === 'weekly' ? weekdays.toSorted().join() : '*'}`;
}

function weekdaysIn(field: string): number[] {
  const days = field.split(',').flatMap((part) => {
    const [from = 0, to = from] = part.split('-').map(Number);
    return Array.from({ length: to - from + 1 }, (_, offset) => (from + offset) % 7);
  });
  return [...new Set(days)];
}

/** Undefined for an expression that no plan gives. */
export function planOf(cron: string): CronPlan | undefined {
  const step = /^\*\/(\d+) \* \* \* \*$/.exec(cron)?.[1];
  if (step) return { ...FIRST_PLAN, pace: 'minutes', step: Number(step) };
  const [, minute, hour, day, weekdays] =
    /^([0-5]?\d) (\*|[01]?\d|2[0-3]) (\*|\d+) \* (\*|[0-7](?:[,-][0-7])*)$/.exec(cron) ?? [];
  if (!minute || !weekdays) return undefined;
  const timed = { ...FIRST_PLAN, minute: Number(minute) };
  const isDaily = day === '*' && weekdays === '*';
  if (hour === '*') return isDaily ? { ...timed, pace: 'hourly' } : undefined;
  timed.hour = Number(hour);
  if (isDaily) return timed;
  if (day === '*') return { ...timed, pace: 'weekly', weekdays: weekdaysIn(weekdays) };
  return weekdays === '*' ? { ...timed, pace: 'monthly', day: Number(day) } : undefined;
}
