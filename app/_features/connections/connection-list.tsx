'use client';

import { PlusIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { request } from '@/app/_api/graphql';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { useViewer } from '@/app/_api/use-viewer';
import { Button } from '@/app/_ui/button';
import { ConfirmButton } from '@/app/_ui/confirm-button';
import { SectionHeader } from '@/app/_ui/header';
import { Empty } from '@/app/_ui/states';
import { type Column, nameColumn, Table } from '@/app/_ui/table';
import { CONNECTION_TYPES } from '@/nodes/definitions';
import { ConnectButton } from './connect-account';
import { ConnectionDialog } from './connection-dialog';
import { masked } from './connection-fields';
import { CONNECTIONS, type Connection, DELETE } from './documents';
import { UsedBy } from './used-by';

function State(connection: Connection): ReactNode {
  const { isActive, lastTest, account } = connection;
  const mayWrite = useViewer().can('process:write');
  if (!isActive) return <span className="text-muted">Off</span>;
  if (account && account.state !== 'CONNECTED')
    return (
      <div className="flex flex-col items-start gap-1">
        <span title={account.fault ?? undefined} className={account.fault ? 'text-bad' : 'text-caution'}>
          {account.fault ? 'Access lost' : 'No account'}
        </span>
        {mayWrite && <ConnectButton {...connection} />}
      </div>
    );
  if (!lastTest) return <span className="text-caution">Untested</span>;
  return (
    <span title={lastTest.message} className={lastTest.ok ? 'text-good' : 'text-bad'}>
      {lastTest.ok ? 'Tested' : 'Test failed'}
    </span>
  );
}

const COLUMNS: Column<Connection>[] = [
  nameColumn('Name', ({ summary, account }) => [account?.name, summary].filter(Boolean).join(' · ')),
  {
    title: 'Type',
    width: 'w-44',
    minor: true,
    cell: ({ type }) => CONNECTION_TYPES.get(type)?.title ?? type,
  },
  {
    title: 'Secret',
    width: 'w-28',
    minor: true,
    cell: ({ secrets }) => (
      <span className="font-mono text-small">
        {secrets.map(({ lastFour }) => masked(lastFour)).join(' ')}
      </span>
    ),
  },
  { title: 'Used by', minor: true, cell: ({ usedBy }) => <UsedBy processes={usedBy} /> },
  { title: 'State', width: 'w-28', cell: (connection) => <State {...connection} /> },
];

export function ConnectionList(): ReactNode {
  const [editing, setEditing] = useState<{ stored?: Connection }>();
  const mayWrite = useViewer().can('process:write');
  const pages = usePages(['connections'], pagesOf(CONNECTIONS));
  const actions: Column<Connection> = {
    title: 'Change',
    width: 'w-40',
    cell: (stored) => (
      <div className="flex gap-1.5">
        <Button onClick={() => setEditing({ stored })}>Edit</Button>
        <ConfirmButton
          label="Delete"
          question={`Delete ${stored.name}?`}
          action={() => request(DELETE, { id: stored.id }).then(() => pages.refetch())}
        >
          Its secrets are deleted with it, for good.
        </ConfirmButton>
      </div>
    ),
  };
  return (
    <>
      <SectionHeader title="Connections">
        {mayWrite && (
          <Button onClick={() => setEditing({})}>
            <PlusIcon size={14} /> New connection
          </Button>
        )}
      </SectionHeader>
      <Table
        label="Connections"
        pages={pages}
        columns={mayWrite ? [...COLUMNS, actions] : COLUMNS}
        empty={
          <Empty title="No connections yet">
            Add one to keep a token or password encrypted, then give its name as a node's connection.
          </Empty>
        }
      />
      {editing && <ConnectionDialog {...editing} onClose={() => setEditing(undefined)} />}
    </>
  );
}
