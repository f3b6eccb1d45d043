'use client';

import Link from 'next/link';
import { type ReactNode, useState } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import type { NodeOf } from '@/app/_api/use-pages';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { Button } from '@/app/_ui/button';
import { CopyButton } from '@/app/_ui/copy';
import { Dialog } from '@/app/_ui/dialog';
import { PageHeader } from '@/app/_ui/header';
import { BareSelect } from '@/app/_ui/select';
import { Empty } from '@/app/_ui/states';
import { type Column, Table, timeColumn } from '@/app/_ui/table';
import { Time } from '@/app/_ui/time';
import { type Answer, AnswerForm } from './answer-form';
import { OUTCOMES } from './outcomes';

const APPROVALS = graphql(`
  query Approvals($status: ApprovalStatus, $after: String) {
    approvals(status: $status, after: $after) {
      nodes { id runId status message fields url answeredBy createdAt expiresAt process { name } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
const ANSWER = graphql(
  'mutation Answer($id: ID!, $answer: ApprovalAnswer!) { answerApproval(id: $id, answer: $answer) { status } }',
);
type Approval = NodeOf<typeof APPROVALS>;

const REFRESH_MS = 3_000;

function Decision({ approval, onOpen }: { approval: Approval; onOpen(): void }): ReactNode {
  const { status, url, answeredBy } = approval;
  if (status !== 'PENDING') return <span title={answeredBy ?? undefined}>{OUTCOMES[status]}</span>;
  if (!url) return <span className="text-muted">Not yours</span>;
  return (
    <span className="flex items-center gap-1">
      <Button onClick={onOpen}>Answer</Button>
      <CopyButton label="link" text={() => url} />
    </span>
  );
}

function columns(open: (approval: Approval) => void): Column<Approval>[] {
  return [
    { title: 'Question', cell: ({ message }) => <span className="font-medium">{message}</span> },
    {
      title: 'Run of',
      width: 'w-56',
      minor: true,
      cell: ({ runId, process }) => (
        <Link href={`/runs/${runId}`} prefetch={false} className="hover:underline">
          {process.name}
        </Link>
      ),
    },
    timeColumn('Asked', 'createdAt'),
    {
      title: 'Times out',
      width: 'w-44',
      minor: true,
      cell: ({ status, expiresAt }) => status === 'PENDING' && <Time at={expiresAt} />,
    },
    {
      title: 'Decision',
      width: 'w-36',
      cell: (approval) => <Decision approval={approval} onOpen={() => open(approval)} />,
    },
  ];
}

export function Inbox(): ReactNode {
  const [status, setStatus] = useState<'PENDING' | null>('PENDING');
  const [opened, open] = useState<Approval>();
  const pages = usePages(['approvals', status], pagesOf(APPROVALS, { status }), REFRESH_MS);

  async function send(id: string, answer: Answer): Promise<void> {
    await request(ANSWER, { id, answer });
    await pages.refetch();
    open(undefined);
  }
  return (
    <>
      <PageHeader title="Approvals">
        <BareSelect
          aria-label="Show"
          options={{ PENDING: 'Waiting', '': 'All' }}
          onChange={(picked) => setStatus(picked ? 'PENDING' : null)}
        />
      </PageHeader>
      <Table
        label="Approvals"
        pages={pages}
        columns={columns(open)}
        empty={
          <Empty title="Nothing to decide">
            When a run comes to an approval node, its question shows here.
          </Empty>
        }
      />
      {opened && (
        <Dialog title={opened.process.name} onClose={() => open(undefined)}>
          <AnswerForm question={opened} send={(answer) => send(opened.id, answer)} />
        </Dialog>
      )}
    </>
  );
}
