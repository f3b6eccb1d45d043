'use client';

import type { ReactNode } from 'react';
import { graphql, request, useRefresh } from '@/app/_api/graphql';
import type { NodeOf } from '@/app/_api/use-pages';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { useViewer } from '@/app/_api/use-viewer';
import { REFRESH_MS } from '@/app/_features/devices/documents';
import { ConfirmButton } from '@/app/_ui/confirm-button';
import { SectionHeader } from '@/app/_ui/header';
import { Empty } from '@/app/_ui/states';
import { type Column, Table, TwoLines, timeColumn } from '@/app/_ui/table';
import { durationBetween, Time } from '@/app/_ui/time';
import { Toolbar } from '@/app/_ui/toolbar';
import { AddButton } from '../changes';
import { StartDialog } from './start-dialog';

const JOBS = graphql(`
  query Jobs($running: Boolean, $after: String) {
    jobs(running: $running, first: 25, after: $after) {
      nodes { id recipeName facility { name } readers { name device { online } } startedAt endsAt stoppedAt stopReason }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
const STOP = graphql('mutation StopJob($id: ID!) { stopJob(id: $id) { id } }');
type Job = NodeOf<typeof JOBS>;

const ENDINGS = { REQUESTED: 'Stopped', DURATION_REACHED: 'Finished', READER_REFUSED: 'A reader refused' };

function State({ readers, startedAt, endsAt, stoppedAt, stopReason }: Job): ReactNode {
  if (stoppedAt)
    return (
      <TwoLines below={durationBetween(startedAt, stoppedAt)}>{ENDINGS[stopReason ?? 'REQUESTED']}</TwoLines>
    );
  const away = readers.filter(({ device }) => !device?.online).length;
  return (
    <TwoLines
      below={
        endsAt && (
          <>
            Until <Time at={endsAt} />
          </>
        )
      }
    >
      <span className={away > 0 ? 'text-caution' : 'text-good'}>
        Running{away > 0 && `, ${away} offline`}
      </span>
    </TwoLines>
  );
}

function StopButton({ id, recipeName, stoppedAt }: Job): ReactNode {
  const refresh = useRefresh('places');
  if (!useViewer().can('device:write') || stoppedAt) return null;
  return (
    <ConfirmButton
      label="Stop"
      question={`Stop ${recipeName}?`}
      action={() => request(STOP, { id }).then(refresh)}
    >
      Its readers go back to their own settings, and items are no longer tracked by them.
    </ConfirmButton>
  );
}

const COLUMNS: Column<Job>[] = [
  {
    title: 'Recipe',
    cell: ({ recipeName, facility, readers }) => (
      <TwoLines below={`${facility.name}: ${readers.map(({ name }) => name).join(', ')}`}>
        <span className="font-medium">{recipeName}</span>
      </TwoLines>
    ),
  },
  { title: 'State', cell: (job) => <State {...job} /> },
  timeColumn('Started', 'startedAt'),
  { title: 'Change', width: 'w-24', cell: (job) => <StopButton {...job} /> },
];

function Jobs({ label, running, empty }: { label: string; running: boolean; empty: ReactNode }): ReactNode {
  const pages = usePages(['places', 'jobs', running], pagesOf(JOBS, { running }), REFRESH_MS);
  return <Table label={label} pages={pages} columns={COLUMNS} empty={empty} />;
}

export function JobList(): ReactNode {
  return (
    <>
      <Toolbar about="Recipes at work on the readers of a facility.">
        <AddButton label="Start a job" dialog={(onClose) => <StartDialog onClose={onClose} />} />
      </Toolbar>
      <Jobs
        label="Running jobs"
        running
        empty={
          <Empty title="No job is running">
            Items are tracked only while one runs. It needs a recipe, and a facility with readers.
          </Empty>
        }
      />
      <div className="mt-6 border-t">
        <SectionHeader title="Past jobs" />
        <Jobs
          label="Past jobs"
          running={false}
          empty={<p className="px-4 text-muted md:px-6">None yet.</p>}
        />
      </div>
    </>
  );
}
