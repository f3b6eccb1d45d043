import type { ReactNode } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import type { NodeOf } from '@/app/_api/use-pages';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { ConfirmButton } from '@/app/_ui/confirm-button';
import { SectionHeader } from '@/app/_ui/header';
import { type Column, Table, TwoLines, timeColumn } from '@/app/_ui/table';

const SESSIONS = graphql(`
  query Sessions($after: String) {
    sessions(after: $after) { nodes { id kind isCurrent address userAgent lastSeenAt } pageInfo { hasNextPage endCursor } }
  }
`);
const REVOKE = graphql('mutation RevokeSession($id: ID!) { revokeSession(id: $id) { id } }');
type Session = NodeOf<typeof SESSIONS>;

export function Sessions(): ReactNode {
  const pages = usePages(['sessions'], pagesOf(SESSIONS));
  const columns: Column<Session>[] = [
    {
      title: 'Session',
      cell: ({ kind, address, userAgent }) => (
        <TwoLines below={userAgent}>
          {kind === 'API' ? 'Program' : 'Browser'} at {address}
        </TwoLines>
      ),
    },
    timeColumn('Last seen', 'lastSeenAt'),
    {
      title: 'Access',
      width: 'w-28',
      cell: ({ id, isCurrent }) =>
        isCurrent ? (
          <span className="text-muted">This one</span>
        ) : (
          <ConfirmButton
            label="End"
            question="End this session?"
            action={() => request(REVOKE, { id }).then(() => pages.refetch())}
          >
            Whoever holds it is signed out at once.
          </ConfirmButton>
        ),
    },
  ];
  return (
    <>
      <SectionHeader title="Sessions" />
      <Table label="Sessions" pages={pages} columns={columns} empty={null} />
    </>
  );
}
