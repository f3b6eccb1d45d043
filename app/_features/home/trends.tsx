import type { ReactNode } from 'react';
import { BarChart } from '@/app/_ui/charts/bar-chart';
import type { Point } from '@/app/_ui/charts/frame';
import { LineChart } from '@/app/_ui/charts/line-chart';
import { between, labelOfPeriod, nameOfPeriod } from '@/app/_ui/charts/time-range';
import { durationOf } from '@/app/_ui/time';
import type { Interval } from '@/model/intervals';
import type { Statistics } from './documents';
import { atLeastAsSlow, Card, type LinkToRuns } from './parts';

// Failures come last, so that they are on top and are drawn even where they are very few.
const STATUS_SERIES = [
  {
    key: 'succeeded',
    name: 'Succeeded',
    colour: 'color-mix(in srgb, var(--color-good) 55%, var(--color-surface))',
  },
  { key: 'cancelled', name: 'Cancelled', colour: 'var(--color-muted)' },
  { key: 'queued', name: 'Queued', colour: 'var(--color-line-strong)' },
  { key: 'running', name: 'Running', colour: 'var(--color-accent)' },
  { key: 'waiting', name: 'Waiting', colour: 'light-dark(#d99a1c, #e3ac52)' },
  { key: 'failed', name: 'Failed', colour: 'var(--color-bad)' },
] as const;

const DURATION_SERIES = [{ name: 'p50' }, { name: 'p95' }];

interface Props {
  statistics: Statistics;
  interval: Interval;
  linkTo: LinkToRuns;
}

export function Trends({ statistics: { periods, totals }, interval, linkTo }: Props): ReactNode {
  const statuses = STATUS_SERIES.filter(({ key }) => totals[key] > 0);
  const [counts, durations]: [Point[], Point[]] = [[], []];
  for (const period of periods) {
    const { from, to, total, p50Ms, p95Ms } = period;
    const names = { label: labelOfPeriod(from, interval), title: nameOfPeriod(from, to) };
    const within = between(from, to);
    counts.push({
      ...names,
      values: statuses.map(({ key }) => period[key]),
      href: total > 0 ? linkTo({ within }) : undefined,
    });
    durations.push({
      ...names,
      values: [p50Ms, p95Ms],
      href: p95Ms === null ? undefined : linkTo({ within, ...atLeastAsSlow(p95Ms) }),
    });
  }
  return (
    <div className="grid gap-3 lg:grid-cols-2">
      <Card title="Runs over time">
        <div className="h-56">
          <BarChart label="Runs by status" series={statuses} points={counts} />
        </div>
      </Card>
      <Card title="Duration">
        <div className="h-56">
          <LineChart
            label="Percentiles of duration"
            series={DURATION_SERIES}
            points={durations}
            format={(ms) => (ms === 0 ? '0' : durationOf(ms))}
          />
        </div>
      </Card>
    </div>
  );
}
