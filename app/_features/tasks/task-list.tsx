'use client';

import { PlusIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { graphql } from '@/app/_api/graphql';
import type { NodeOf } from '@/app/_api/use-pages';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { useViewer } from '@/app/_api/use-viewer';
import { Button } from '@/app/_ui/button';
import { Checkbox } from '@/app/_ui/checkbox';
import { Empty } from '@/app/_ui/states';
import { type Column, nameColumn, Table, timeColumn } from '@/app/_ui/table';
import { REFRESH_MS } from '../devices/documents';
import { CreateDialog } from './create-dialog';
import { FoundOf, TaskState } from './task-state';

const TASKS = graphql(`
  query Tasks($status: TaskStatus, $after: String) {
    tasks(status: $status, after: $after) {
      nodes { id name point status createdAt counts { expected found unexpected } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);

type Task = NodeOf<typeof TASKS>;

const COLUMNS: Column<Task>[] = [
  nameColumn(
    'Task',
    ({ point }) => point,
    ({ id }) => `/tasks/${id}`,
  ),
  { title: 'State', width: 'w-28 lg:w-40', cell: ({ status }) => <TaskState status={status} /> },
  {
    title: 'Found',
    width: 'w-28 lg:w-48',
    cell: ({ counts }) => <FoundOf {...counts} />,
  },
  {
    title: 'Unexpected',
    width: 'w-32',
    minor: true,
    cell: ({ counts }) => counts.unexpected.toLocaleString(),
  },
  timeColumn('Created', 'createdAt'),
];

export function TaskList(): ReactNode {
  const [isCreating, setCreating] = useState(false);
  const [onlyOpen, setOnlyOpen] = useState(false);
  const mayWrite = useViewer().can('device:write');
  const pages = usePages(
    ['tasks', onlyOpen],
    pagesOf(TASKS, { status: onlyOpen ? 'OPEN' : null }),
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
