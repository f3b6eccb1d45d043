'use client';

import { useQuery } from '@tanstack/react-query';
import dynamic from 'next/dynamic';
import { useRouter, useSearchParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { request } from '@/app/_api/graphql';
import { useViewer } from '@/app/_api/use-viewer';
import { ButtonLink } from '@/app/_ui/button';
import { type Bounds, boundsOf, type TimeRange, viewerTimeZone } from '@/app/_ui/charts/time-range';
import { TimeRangePicker } from '@/app/_ui/charts/time-range-picker';
import { PageHeader } from '@/app/_ui/header';
import { Empty, Loaded } from '@/app/_ui/states';
import { type Interval, intervalFor } from '@/model/intervals';
import { addressOfRuns } from '../runs/filter';
import { Attention } from './attention';
import { REFRESH_MS, STATISTICS, type Statistics } from './documents';
import type { LinkToRuns } from './parts';
import { NodeRanking, ProcessRanking, ROWS_SHOWN } from './rankings';
import { Totals } from './totals';
import { Trends } from './trends';

// The graph brings every node's definition with it, and only a process's figures need it.
const FiguresGraph = dynamic(() => import('./figures-graph'));

const DEFAULT_RANGE = 'day';
const MAX_NODES = 1_000;

interface View {
  processId: string | null;
  within: TimeRange;
}

interface Answer {
  statistics: Statistics;
  interval: Interval;
}

function addressOf({ processId, within }: View): string {
  return `/home?${new URLSearchParams({ ...(processId && { process: processId }), within })}`;
}

async function readStatistics({ processId, within }: View): Promise<Answer> {
  const { from, to } = boundsOf(within) as Bounds;
  const interval = intervalFor((to ? Date.parse(to) : Date.now()) - Date.parse(from));
  const { runStatistics } = await request(STATISTICS, {
    from,
    to,
    processId,
    interval: interval.toUpperCase() as Uppercase<Interval>,
    timeZone: viewerTimeZone(),
    nodes: processId ? MAX_NODES : ROWS_SHOWN,
    ofAll: !processId,
  });
  return { statistics: runStatistics, interval };
}

function Figures({ view, statistics, interval }: Answer & { view: View }): ReactNode {
  const { processId, within } = view;
  const seesRuns = useViewer().can('process:read') && (!processId || statistics.processName !== null);
  const linkTo: LinkToRuns = (filter) =>
    seesRuns ? addressOfRuns({ process: processId ?? '', within, ...filter }) : undefined;
  const ranked = { statistics, linkTo, addressOf: (id: string) => addressOf({ processId: id, within }) };
  if (statistics.totals.total === 0)
    return (
      <Empty
        title="No runs in this time"
        action={seesRuns && !processId && <ButtonLink href="/processes">Go to processes</ButtonLink>}
      >
        Choose a longer time, or start a process and its figures show here.
      </Empty>
    );
  return (
    <>
      <Totals totals={statistics.totals} linkTo={linkTo} />
      <Trends statistics={statistics} interval={interval} linkTo={linkTo} />
      <div className="grid items-start gap-3 xl:auto-cols-fr xl:grid-flow-col">
        {!processId && <ProcessRanking {...ranked} />}
        {processId && seesRuns && (
          <FiguresGraph processId={processId} nodes={statistics.nodes} linkTo={linkTo} />
        )}
        <NodeRanking {...ranked} />
      </div>
    </>
  );
}

/** The organization's figures, or those of the process that the address names. */
export function Home(): ReactNode {
  const router = useRouter();
  const search = useSearchParams();
  const { viewer, can } = useViewer();
  const asked = search.get('within') ?? '';
  const view = { processId: search.get('process') || null, within: boundsOf(asked) ? asked : DEFAULT_RANGE };
  const { processId, within } = view;
  const query = useQuery({
    queryKey: ['home', 'statistics', view],
    queryFn: () => readStatistics(view),
    enabled: can('analytics:read'),
    refetchInterval: REFRESH_MS,
  });
  const processName = query.data?.statistics.processName;
  return (
    <>
      <PageHeader
        title={processId ? (processName ?? (query.data ? 'A deleted process' : 'Process')) : 'Home'}
        {...(processId && { parent: { title: 'Home', href: addressOf({ processId: null, within }) } })}
      >
        {processName && can('process:read') && (
          <ButtonLink href={`/processes/${processId}`}>Open the process</ButtonLink>
        )}
        {can('analytics:read') && (
          <TimeRangePicker
            value={within}
            onChange={(range) => router.replace(addressOf({ processId, within: range }))}
          />
        )}
      </PageHeader>
      <div className="flex flex-col gap-3 p-4 md:px-6">
        <Attention processId={processId} />
        {viewer && !can('analytics:read') ? (
          <Empty title="You have no access to the figures">
            Ask an admin of {viewer.organization.name} for the “analytics:read” tag.
          </Empty>
        ) : (
          <Loaded query={query}>{(answer) => <Figures view={view} {...answer} />}</Loaded>
        )}
      </div>
    </>
  );
}
