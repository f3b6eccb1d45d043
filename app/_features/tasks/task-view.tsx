'use client';

import { useParams, useSearchParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { useViewer } from '@/app/_api/use-viewer';
import { Facts } from '@/app/_ui/facts';
import { Figures } from '@/app/_ui/figures';
import { PageHeader } from '@/app/_ui/header';
import { LoadedOne } from '@/app/_ui/no-such';
import { Notice } from '@/app/_ui/states';
import { Tabs } from '@/app/_ui/tabs';
import { TextLink } from '@/app/_ui/text-link';
import { Time } from '@/app/_ui/time';
import { Lines, Tags } from './contents';
import { TaskButtons } from './task-buttons';
import { antennasInWords, Progress, TaskState } from './task-state';
import { type Task, useTask } from './use-task';

const TABS = { expected: 'Expected', missing: 'Missing', found: 'Found', unexpected: 'Unexpected' };

function Trouble({ status, point, readers }: Task): ReactNode {
  const offline = readers.filter(({ device }) => !device.online).map(({ device }) => device.name);
  if (status !== 'OPEN') return null;
  if (readers.length === 0)
    return (
      <Notice tone="bad">No reader is at “{point}” any more. Put one there under Logical points.</Notice>
    );
  return (
    offline.length > 0 && (
      <Notice tone="caution">Offline, so its tags are not counted: {offline.join(', ')}.</Notice>
    )
  );
}

function Summary({
  point,
  readers,
  counts,
  autoComplete,
  status,
  runId,
  createdAt,
  closedAt,
}: Task): ReactNode {
  const seesRuns = useViewer().can('process:read');
  const facts = {
    Point: point,
    'Read by':
      readers.length > 0 &&
      readers.map(({ device, antennas }) => (
        <div key={device.id}>
          <TextLink href={`/devices/${device.id}`}>{device.name}</TextLink>
          {antennas.length > 0 && <span className="text-muted"> {antennasInWords(antennas)}</span>}
        </div>
      )),
    Created: <Time at={createdAt} />,
    'Created by': seesRuns && runId && <TextLink href={`/runs/${runId}`}>A run</TextLink>,
    Completes: status === 'OPEN' && (autoComplete ? 'As soon as nothing is missing' : 'When someone says so'),
    Closed: closedAt && <Time at={closedAt} />,
  };
  return (
    <div className="grid gap-x-10 gap-y-4 border-b p-4 md:px-6 lg:grid-cols-2">
      <div aria-live="polite" className="space-y-3">
        <Figures figures={{ Found: counts.found, Missing: counts.missing, Unexpected: counts.unexpected }} />
        <Progress {...counts} />
      </div>
      <Facts facts={facts} />
    </div>
  );
}

function Found({ task, isInterrupted }: { task: Task; isInterrupted: boolean }): ReactNode {
  const { id, name, status } = task;
  const mayWrite = useViewer().can('device:write');
  const asked = useSearchParams().get('tab') ?? '';
  const tab = Object.hasOwn(TABS, asked) ? (asked as keyof typeof TABS) : 'expected';
  return (
    <>
      <PageHeader
        title={name}
        parent={{ title: 'Tasks', href: '/tasks' }}
        badge={<TaskState status={status} />}
      >
        {mayWrite && <TaskButtons {...task} />}
      </PageHeader>
      {isInterrupted && status === 'OPEN' && (
        <Notice tone="caution">Live updates are interrupted. Connecting again…</Notice>
      )}
      <Trouble {...task} />
      <Summary {...task} />
      <Tabs
        label="Contents"
        tabs={Object.entries(TABS).map(([key, title]) => ({
          title,
          href: `/tasks/${id}?tab=${key}`,
          isCurrent: key === tab,
        }))}
      />
      {tab === 'expected' || tab === 'missing' ? (
        <Lines id={id} missing={tab === 'missing'} />
      ) : (
        <Tags id={id} kind={tab} />
      )}
    </>
  );
}

export function TaskView(): ReactNode {
  const { query, isInterrupted } = useTask(useParams<{ id: string }>().id);
  return (
    <LoadedOne query={query} thing="task" href="/tasks" link="See all tasks">
      {(task) => <Found task={task} isInterrupted={isInterrupted} />}
    </LoadedOne>
  );
}
