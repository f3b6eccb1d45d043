'use client';

import type { ResultOf } from 'gql.tada';
import { PlusIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import { usePages } from '@/app/_api/use-pages';
import { useViewer } from '@/app/_api/use-viewer';
import { Button } from '@/app/_ui/button';
import { Checkbox } from '@/app/_ui/checkbox';
import { Empty } from '@/app/_ui/states';
import { type Column, RowLink, Table } from '@/app/_ui/table';
import { Time } from '@/app/_ui/time';
import { TwoLines } from '@/app/_ui/two-lines';
import { REFRESH_MS } from '../devices/documents';
import { CreateDialog } from './create-dialog';
import { Progress, TaskState } from './task-state';

const TASKS = graphql(`
  query Tasks($status: TaskStatus, $after: String) {
    tasks(status: $status, after: $after) {
      nodes { id name point status createdAt counts { expected found unexpected } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);

type Task = ResultOf<typeof TASKS>['tasks']['nodes'][number];

const COLUMNS: Column<Task>[] = [
  {
    title: 'Task',
    cell: ({ id, name, point }) => (
      <TwoLines below={point}>
        <RowLink href={`/tasks/${id}`}>{name}</RowLink>
      </TwoLines>
    ),
  },
  { title: 'State', width: 'w-28 lg:w-40', cell: ({ status }) => <TaskState status={status} /> },
  {
    title: 'Found',
    width: 'w-28 lg:w-48',
    cell: ({ counts }) => (
      <div className="space-y-1 tabular-nums">
        <div>
          {counts.found.toLocaleString()} of {counts.expected.toLocaleString()}
        </div>
        <Progress {...counts} />
      </div>
    ),
  },
  {
    title: 'Unexpected',
    width: 'w-32',
    minor: true,
    cell: ({ counts }) => counts.unexpected.toLocaleString(),
  },
  { title: 'Created', width: 'w-44', minor: true, cell: ({ createdAt }) => <Time at={createdAt} /> },
];

export function TaskList(): ReactNode {
  const [isCreating, setCreating] = useState(false);
  const [onlyOpen, setOnlyOpen] = useState(false);
  const mayWrite = useViewer().can('device:write');
  const pages = usePages(
    ['tasks', onlyOpen],
    async (after) => (await request(TASKS, { after, status: onlyOpen ? 'OPEN' : null })).tasks,
    REFRESH_MS,
  );
  const button = mayWrite && (
    <Button look="primary" onClick={() => setCreating(true)}>
      <PlusIcon size={14} /> New task
    </Button>
  );
  return (
    <>
      {pages.data?.length !== 0 || onlyOpen ? (
        <div className="flex min-h-12 items-center justify-between gap-3 border-b px-4 md:px-6">
          <Checkbox
            label="Only open tasks"
            checked={onlyOpen}
            onChange={({ target }) => setOnlyOpen(target.checked)}
          />
          {button}
        </div>
      ) : null}
      <Table
        label="Tasks"
        pages={pages}
        columns={COLUMNS}
        empty={
          onlyOpen ? (
            <Empty title="No task is open" />
          ) : (
            <Empty title="No tasks yet" action={button}>
              A task checks the tags that pass a reader against an order. Create one here, or in a process
              with the Create task node.
            </Empty>
          )
        }
      />
      {isCreating && <CreateDialog onClose={() => setCreating(false)} />}
    </>
  );
}
