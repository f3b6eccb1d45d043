'use client';

import { PlusIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql, request, useRefresh } from '@/app/_api/graphql';
import type { NodeOf } from '@/app/_api/use-pages';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { ConfirmButton } from '@/app/_ui/confirm-button';
import { SectionHeader } from '@/app/_ui/header';
import { DialogButton } from '@/app/_ui/open-dialog';
import { Empty } from '@/app/_ui/states';
import { type Column, Table, TwoLines, timeColumn } from '@/app/_ui/table';
import { Time } from '@/app/_ui/time';
import { describeAccess } from './access-picker';
import { NewKeyDialog } from './new-key-dialog';

const API_KEYS = graphql(`
  query ApiKeys($after: String) {
    apiKeys(after: $after) {
      nodes { id name description madeBy tags rateLimitPerMinute usageCount lastUsedAt expiresAt lastFour isSystemKey isActive allowedProcessIds revokedAt }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
const REVOKE = graphql('mutation RevokeKey($id: ID!) { revokeApiKey(id: $id) { id } }');
type ApiKey = NodeOf<typeof API_KEYS>;

function reachOf({ isSystemKey, tags, allowedProcessIds: ids }: ApiKey): string {
  if (isSystemKey) return 'Everything';
  if (!ids) return describeAccess({ admin: false, tags });
  return ids.length === 1 ? '1 process' : `${ids.length} processes`;
}

function RevokeButton({ id, name }: { id: string; name: string }): ReactNode {
  const refresh = useRefresh('apiKeys');

  return (
    <ConfirmButton
      label="Revoke"
      question={`Revoke ${name}?`}
      action={() => request(REVOKE, { id }).then(refresh)}
    >
      Whatever uses this key, or a key that was made with it, stops working at once. This cannot be undone.
    </ConfirmButton>
  );
}

const COLUMNS: Column<ApiKey>[] = [
  {
    title: 'Name',
    cell: ({ name, description, madeBy }) => (
      <TwoLines below={description ?? `Made by ${madeBy}`}>{name}</TwoLines>
    ),
  },
  {
    title: 'Key',
    width: 'w-24',
    cell: ({ lastFour }) => <span className="font-mono text-small">…{lastFour}</span>,
  },
  {
    title: 'May use',
    minor: true,
    cell: (key) => (
      <TwoLines below={key.rateLimitPerMinute && `${key.rateLimitPerMinute} calls a minute`}>
        {reachOf(key)}
      </TwoLines>
    ),
  },
  {
    title: 'Last used',
    width: 'w-44',
    minor: true,
    cell: ({ lastUsedAt, usageCount }) =>
      lastUsedAt ? (
        <TwoLines below={`Calls: ${usageCount.toLocaleString()}`}>
          <Time at={lastUsedAt} />
        </TwoLines>
      ) : (
        'Never'
      ),
  },
  timeColumn('Expires', 'expiresAt'),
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
  const pages = usePages(['apiKeys'], pagesOf(API_KEYS));
  return (
    <>
      <SectionHeader title="API keys">
        <DialogButton dialog={(onClose) => <NewKeyDialog onClose={onClose} />}>
          <PlusIcon size={14} /> New key
        </DialogButton>
      </SectionHeader>
      <Table
        label="API keys"
        pages={pages}
        columns={COLUMNS}
        empty={<Empty title="No API keys yet">Make one to call a webhook or to push a process.</Empty>}
      />
    </>
  );
}
