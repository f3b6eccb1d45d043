import type { ResultOf } from 'gql.tada';
import type { ReactNode } from 'react';
import { graphql, request } from '../_api/graphql';
import { usePages } from '../_api/use-pages';
import { nameOfTrigger } from '../_graph/describe';
import { type Status, StatusLabel } from '../_ui/status';
import { type Column, RowLink, Table } from '../_ui/table';
import { durationBetween, Time } from '../_ui/time';

const RUNS = graphql(`
  query Runs($processId: ID, $status: RunStatus, $after: String) {
    runs(processId: $processId, status: $status, after: $after) {
      nodes { id status triggerType createdAt finishedAt error { message } process { name } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
type Run = ResultOf<typeof RUNS>['runs']['nodes'][number];

const REFRESH_MS = 2_000;

const STATUS: Column<Run> = {
  title: 'Status',
  width: 'w-32 md:w-36',
  cell: ({ id, status }) => (
    <RowLink href={`/runs/${id}`}>
      <StatusLabel status={status} />
    </RowLink>
  ),
};
const PROCESS: Column<Run> = { title: 'Process', cell: ({ process }) => process.name };
const ERROR: Column<Run> = {
  title: 'Error',
  minor: true,
  cell: ({ error }) => <span className="text-muted">{error?.message}</span>,
};
const TRIGGER: Column<Run> = {
  title: 'Trigger',
  width: 'w-32',
  minor: true,
  cell: ({ triggerType }) => nameOfTrigger(triggerType),
};
const STARTED: Column<Run> = {
  title: 'Started',
  width: 'w-40',
  cell: ({ createdAt }) => <Time at={createdAt} />,
};
const DURATION: Column<Run> = {
  title: 'Took',
  width: 'w-28',
  minor: true,
  cell: ({ createdAt, finishedAt }) =>
    finishedAt && <span className="tabular-nums">{durationBetween(createdAt, finishedAt)}</span>,
};

const COLUMNS = {
  wide: [STATUS, PROCESS, ERROR, TRIGGER, STARTED, DURATION],
  narrow: [STATUS, STARTED, DURATION],
};

interface Props {
  processId: string | null;
  status: Status | null;
  layout: keyof typeof COLUMNS;
  empty: ReactNode;
}

export function RunsTable({ processId, status, layout, empty }: Props): ReactNode {
  const pages = usePages(
    ['runs', processId, status],
    async (after) => (await request(RUNS, { processId, status, after })).runs,
    REFRESH_MS,
  );
  return <Table label="Runs" pages={pages} columns={COLUMNS[layout]} empty={empty} />;
}
