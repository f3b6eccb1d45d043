import type { VariablesOf } from 'gql.tada';
import { boundsOf } from '@/app/_ui/charts/time-range';
import { STATUSES, type Status } from '@/app/_ui/status';
import type { RUNS } from './documents';

const KEYS = ['process', 'status', 'within', 'text', 'failedNode', 'minDurationMs', 'usedModel'] as const;

/** A list's filter as its address holds it, so that it can be linked to. What is empty is not set. */
export type RunFilter = Record<(typeof KEYS)[number], string>;

export function filterIn(search: URLSearchParams): RunFilter {
  return Object.fromEntries(KEYS.map((key) => [key, search.get(key) ?? ''])) as RunFilter;
}

export function addressOfRuns(filter: Partial<RunFilter>): string {
  const query = new URLSearchParams(Object.entries(filter).filter(([, value]) => value));
  return query.size > 0 ? `/runs?${query}` : '/runs';
}

/** Whether it filters by what the runs' data holds, their time or their cost. */
export function isSearch({ text, minDurationMs, usedModel }: Partial<RunFilter>): boolean {
  return Boolean(text || minDurationMs || usedModel);
}

export function toArguments(filter: Partial<RunFilter>): VariablesOf<typeof RUNS> {
  const { process, status = '', within = '', text, failedNode, minDurationMs, usedModel } = filter;
  const bounds = boundsOf(within);
  return {
    processId: process || null,
    status: Object.hasOwn(STATUSES, status) ? (status as Status) : null,
    createdFrom: bounds?.from ?? null,
    createdBefore: bounds?.to ?? null,
    text: text || null,
    failedNode: failedNode || null,
    minDurationMs: minDurationMs ? Number(minDurationMs) : null,
    usedModel: usedModel ? true : null,
  };
}
