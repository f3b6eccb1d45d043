'use client';

import type { ResultOf } from 'gql.tada';
import { PlusIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import { usePages } from '@/app/_api/use-pages';
import { Button } from '@/app/_ui/button';
import { SectionHeader } from '@/app/_ui/header';
import { Empty } from '@/app/_ui/states';
import { type Column, Table } from '@/app/_ui/table';
import { Time } from '@/app/_ui/time';
import { NewKeyDialog } from './new-key-dialog';
import { RevokeButton } from './revoke-button';

const API_KEYS = graphql(`
  query ApiKeys($after: String) {
    apiKeys(after: $after) {
      nodes { id name lastFour isSystemKey isActive allowedProcessIds createdAt revokedAt }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
type ApiKey = ResultOf<typeof API_KEYS>['apiKeys']['nodes'][number];

function reachOf({ isSystemKey, allowedProcessIds: ids }: ApiKey): string {
  if (isSystemKey) return 'Everything';
  if (!ids) return 'All processes';
  return ids.length === 1 ? '1 process' : `${ids.length} processes`;
}

const COLUMNS: Column<ApiKey>[] = [
  { title: 'Name', cell: ({ name }) => <span className="font-medium">{name}</span> },
  {
    title: 'Key',
    width: 'w-24',
    cell: ({ lastFour }) => <span className="font-mono text-small">…{lastFour}</span>,
  },
  { title: 'May use', width: 'w-36', minor: true, cell: reachOf },
  { title: 'Made', width: 'w-44', minor: true, cell: ({ createdAt }) => <Time at={createdAt} /> },
  {
    title: 'Access',
    width: 'w-28',
    cell: (key) =>
      key.isActive ? (
        <RevokeButton id={key.id} name={key.name} />
      ) : (
        <span className="text-muted">{key.revokedAt ? 'Revoked' : 'Expired'}</span>
      ),
  },
];

export function ApiKeys(): ReactNode {
  const [isCreating, setCreating] = useState(false);
  const pages = usePages(['apiKeys'], async (after) => (await request(API_KEYS, { after })).apiKeys);
  return (
    <>
      <SectionHeader title="API keys">
        <Button onClick={() => setCreating(true)}>
          <PlusIcon size={14} /> New key
        </Button>
      </SectionHeader>
      <Table
        label="API keys"
        pages={pages}
        columns={COLUMNS}
        empty={<Empty title="No API keys yet">Make one to call a webhook or to push a process.</Empty>}
      />
      {isCreating && <NewKeyDialog onClose={() => setCreating(false)} />}
    </>
  );
}
