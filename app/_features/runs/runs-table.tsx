import { type ReactNode, useEffect, useState } from 'react';
import { request } from '@/app/_api/graphql';
import type { NodeOf } from '@/app/_api/use-pages';
import { usePages } from '@/app/_api/use-pages';
import { Button } from '@/app/_ui/button';
import { StatusLabel } from '@/app/_ui/status';
import { type Column, RowLink, Table } from '@/app/_ui/table';
import { durationBetween, Time } from '@/app/_ui/time';
import { nameOfTrigger } from '../graph/describe';
import { RUNS, SEARCH_MS } from './documents';
import { isSearch, type RunFilter, toArguments } from './filter';

type Run = NodeOf<typeof RUNS>;

const REFRESH_MS = 2_000;
const PAGE_SIZE = 50;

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
  filter: Partial<RunFilter>;
  layout: keyof typeof COLUMNS;
  empty: ReactNode;
}

export function RunsTable({ filter, layout, empty }: Props): ReactNode {
  const pages = usePages(
    ['runs', filter],
    async (after) => (await request(RUNS, { ...toArguments(filter), searchMs: SEARCH_MS, after })).runs,
    // To refresh a search would be to read all the runs again.
    isSearch(filter) || filter.failedNode ? undefined : REFRESH_MS,
  );
  const { data: runs, hasNextPage, isFetching, isError, fetchNextPage } = pages;
  const [wanted, setWanted] = useState(PAGE_SIZE);
  const isShort = runs !== undefined && runs.length < wanted && hasNextPage && !isError;
  // Runs for each page that comes, also an empty one that came too fast for `isFetching` to be seen.
  useEffect(() => {
    if (isShort && !isFetching && pages.dataUpdatedAt) void fetchNextPage();
  }, [isShort, isFetching, pages.dataUpdatedAt, fetchNextPage]);

  return (
    <>
      <Table
        label="Runs"
        pages={{ ...pages, hasNextPage: false }}
        columns={COLUMNS[layout]}
        empty={!isShort && empty}
      />
      {hasNextPage && (
        <div className="p-4 text-center text-muted">
          {isShort ? (
            <p role="status">Looking through older runs…</p>
          ) : (
            <Button
              className="text-ink"
              onClick={() => (isError ? fetchNextPage() : setWanted((runs?.length ?? 0) + PAGE_SIZE))}
            >
              Show more
            </Button>
          )}
        </div>
      )}
    </>
  );
}
