'use client';

import type { ReactNode } from 'react';
import { graphql } from '@/app/_api/graphql';
import type { NodeOf } from '@/app/_api/use-pages';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { useViewer } from '@/app/_api/use-viewer';
import { PageHeader } from '@/app/_ui/header';
import { Empty } from '@/app/_ui/states';
import { StatusLabel } from '@/app/_ui/status';
import { type Column, RowLink, Table } from '@/app/_ui/table';
import { Time } from '@/app/_ui/time';
import { nameOfTrigger } from '../graph/describe';
import { ExamplesButton, Gallery } from './gallery';
import { ImportButton } from './import-button';
import { NewButton } from './new-button';
import { PausedMarker } from './paused-marker';

const PROCESSES = graphql(`
  query Processes($after: String) {
    processes(after: $after) {
      nodes { id name paused publishedVersion { number triggerType } lastRun { status createdAt } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
type Process = NodeOf<typeof PROCESSES>;

const REFRESH_MS = 5_000;

const COLUMNS: Column<Process>[] = [
  {
    title: 'Name',
    cell: ({ id, name, paused }) => (
      <span className="flex items-center gap-2">
        <span className="truncate">
          <RowLink href={`/processes/${id}`}>{name}</RowLink>
        </span>
        {paused && <PausedMarker />}
      </span>
    ),
  },
  {
    title: 'Trigger',
    width: 'w-36',
    minor: true,
    cell: ({ publishedVersion: version }) => version && nameOfTrigger(version.triggerType),
  },
  {
    title: 'Version',
    width: 'w-24',
    minor: true,
    cell: ({ publishedVersion }) => publishedVersion?.number ?? 'Draft',
  },
  {
    title: 'Last run',
    width: 'w-32',
    cell: ({ lastRun }) =>
      lastRun ? <StatusLabel status={lastRun.status} /> : <span className="text-muted">None yet</span>,
  },
  {
    title: 'Started',
    width: 'w-48',
    minor: true,
    cell: ({ lastRun }) => lastRun && <Time at={lastRun.createdAt} />,
  },
];

export function ProcessList(): ReactNode {
  const canWrite = useViewer().can('process:write');
  const pages = usePages(['processes'], pagesOf(PROCESSES), REFRESH_MS);
  return (
    <>
      <PageHeader title="Processes">
        {canWrite && (
          <>
            <ExamplesButton />
            <ImportButton />
            <NewButton />
          </>
        )}
      </PageHeader>
      <Table
        label="Processes"
        pages={pages}
        columns={COLUMNS}
        empty={
          <>
            <Empty title="No processes yet">
              {canWrite
                ? 'Draw a new one, import a process file, or start from an example.'
                : 'They show here once a colleague has made one.'}
            </Empty>
            {canWrite && (
              <div className="mx-auto w-full max-w-3xl px-4 pb-8">
                <Gallery />
              </div>
            )}
          </>
        }
      />
    </>
  );
}
