import type { ResultOf } from 'gql.tada';
import type { ReactNode } from 'react';
import { graphql, request } from '../_api/graphql';
import { usePages } from '../_api/use-pages';
import { nameOfTrigger } from '../_graph/describe';
import { type Status, StatusLabel } from '../_ui/status';
import { type Column, RowLink, Table } from '../_ui/table';
import { durationBetween, Time } from '../_ui/time';

const RUNS = graphql(`
  query Runs($processId: ID, $status: RunStatus, $createdFrom: DateTime, $text: String, $after: String) {
    runs(processId: $processId, status: $status, createdFrom: $createdFrom, text: $text, after: $after) {
      nodes { id status triggerType createdAt finishedAt error { message } process { name } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
type Run = ResultOf<typeof RUNS>['runs']['nodes'][number];

const REFRESH_MS = 2_000;
// A search reads the runs' data, which costs far more than a list.
const SEARCH_REFRESH_MS = 30_000;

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
  filter: { processId?: string | null; status?: Status | null; text?: string; withinMs?: number | undefined };
  layout: keyof typeof COLUMNS;
  empty: ReactNode;
}

export function RunsTable({ filter, layout, empty }: Props): ReactNode {
  const { processId = null, status = null, text, withinMs } = filter;
  async function read(after: string | null): Promise<ResultOf<typeof RUNS>['runs']> {
    const createdFrom = withinMs ? new Date(Date.now() - withinMs).toISOString() : null;
    return (await request(RUNS, { processId, status, createdFrom, text, after })).runs;
  }
  const pages = usePages(
    ['runs', processId, status, text, withinMs],
    read,
    text ? SEARCH_REFRESH_MS : REFRESH_MS,
  );
  return <Table label="Runs" pages={pages} columns={COLUMNS[layout]} empty={empty} />;
}
