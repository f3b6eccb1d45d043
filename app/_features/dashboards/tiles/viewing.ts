import { useSearchParams } from 'next/navigation';
import { type Bounds, boundsOf, type TimeRange, viewerTimeZone } from '@/app/_ui/charts/time-range';
import { REFRESH_SECONDS } from '@/model/dashboards/dashboard';
import type { Dashboard } from './documents';

export interface Viewing {
  range: TimeRange;
  /** 0 for never. */
  refreshSeconds: number;
}

export const REFRESH_CHOICES: Record<string, string> = Object.fromEntries(
  REFRESH_SECONDS.map((seconds) => [
    seconds,
    seconds === 0 ? 'No refresh' : `Every ${seconds < 60 ? `${seconds} s` : `${seconds / 60} min`}`,
  ]),
);

/** What the address says, or else the dashboard. */
export function useViewing(dashboard: Dashboard): Viewing {
  const search = useSearchParams();
  const range = search.get('range') ?? '';
  return {
    range: boundsOf(range) ? range : dashboard.range.toLowerCase(),
    refreshSeconds:
      REFRESH_SECONDS.find((each) => String(each) === search.get('refresh')) ?? dashboard.refreshSeconds,
  };
}

/** Worked out for each request, so that "Today" moves on at midnight. */
export function rangeNow(range: TimeRange): Bounds & { timeZone: string } {
  return { ...(boundsOf(range) as Bounds), timeZone: viewerTimeZone() };
}
