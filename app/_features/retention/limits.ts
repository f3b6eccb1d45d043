import type { FormText } from '@/app/_ui/form';
import type { RecordRetention, Retention } from '@/model/retention';

export type DaysName = Exclude<keyof Retention, 'keepOnlyFailedData'>;

export interface Limit<Name extends DaysName = DaysName> {
  name: Name;
  label: string;
  hint: string;
}

export const RUN_LIMITS: Limit<Exclude<DaysName, keyof RecordRetention>>[] = [
  { name: 'runDays', label: 'Runs', hint: 'The whole run, with its data and files. Statistics stay.' },
  { name: 'dataDays', label: 'Run data', hint: 'Inputs, outputs and logs. Statuses, times and errors stay.' },
  { name: 'fileDays', label: 'Run files', hint: 'What came with a run or was made in it. Uploads stay.' },
];

export const RECORD_LIMITS: Limit[] = [
  {
    name: 'deviceEventDays',
    label: 'Device events',
    hint: 'Sampled events, status changes and dead letters.',
  },
  { name: 'itemHistoryDays', label: 'Item history', hint: "Transitions. Each item's last place stays." },
  { name: 'taskDays', label: 'Closed tasks', hint: 'With their lines and tags.' },
  { name: 'modelCallDays', label: 'Model calls', hint: 'The tokens of each call, by model and step.' },
];

function inDays(days: number): string {
  return days === 1 ? '1 day' : `${days.toLocaleString()} days`;
}

/** What a form of `LimitFields` holds. */
export function readLimits(limits: Limit[], text: FormText): Partial<Retention> {
  return {
    ...Object.fromEntries(limits.map(({ name }) => [name, text(name) ? Number(text(name)) : null])),
    keepOnlyFailedData: text('keepOnlyFailedData') !== '',
  };
}

/** In words, what `policy` removes sooner than `earlier` does. */
export function describeRemovals(policy: Partial<Retention>, earlier: Partial<Retention> = {}): string[] {
  const removals = [...RUN_LIMITS, ...RECORD_LIMITS].flatMap(({ name, label }) => {
    const days = policy[name];
    const isSooner = days && days < (earlier[name] ?? Number.POSITIVE_INFINITY);
    return isSooner ? [`${label.toLowerCase()} older than ${inDays(days)}`] : [];
  });
  if (policy.keepOnlyFailedData && !earlier.keepOnlyFailedData)
    removals.push('the data and files of runs that did not fail');
  return removals;
}

export function listed(phrases: string[]): string {
  return new Intl.ListFormat('en-GB').format(phrases);
}

export function inBrief(policy: Partial<Retention>): string {
  const removals = describeRemovals(policy);
  return removals.length > 0 ? `Removes ${listed(removals)}.` : 'Keeps everything.';
}
