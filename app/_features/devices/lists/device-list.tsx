'use client';

import { useMutation } from '@tanstack/react-query';
import { PlusIcon } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import type { NodeOf } from '@/app/_api/use-pages';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { useViewer } from '@/app/_api/use-viewer';
import { Button } from '@/app/_ui/button';
import { Empty, Notice } from '@/app/_ui/states';
import { type Column, nameColumn, Table, TwoLines, timeColumn } from '@/app/_ui/table';
import { Toolbar } from '@/app/_ui/toolbar';
import { REFRESH_MS } from '../documents';
import { OnlineState } from '../online-state';
import { AdoptDialog } from './adopt-dialog';

const DEVICES = graphql(`
  query Devices($after: String) {
    devices(after: $after) {
      nodes { id name address simulated online statusMessage lastSeenAt definition { displayName } site { name } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
const ADD_SIMULATED = graphql('mutation AddSimulatedReader { addSimulatedReader { id } }');

type Device = NodeOf<typeof DEVICES>;

const COLUMNS: Column<Device>[] = [
  nameColumn(
    'Name',
    ({ definition }) => definition.displayName,
    ({ id }) => `/devices/${id}`,
  ),
  {
    title: 'State',
    cell: ({ online, statusMessage }) => (
      <TwoLines below={statusMessage}>
        <OnlineState online={online} message={statusMessage} />
      </TwoLines>
    ),
  },
  {
    title: 'Address',
    width: 'w-56',
    minor: true,
    cell: ({ address, simulated, site }) => (
      <TwoLines below={site?.name}>{address ?? (simulated ? 'Simulated' : 'Connects over AMQP')}</TwoLines>
    ),
  },
  timeColumn('Last seen', 'lastSeenAt'),
];

export function DeviceList(): ReactNode {
  const router = useRouter();
  const [isAdopting, setAdopting] = useState(false);
  const mayWrite = useViewer().can('device:write');
  const pages = usePages(['devices'], pagesOf(DEVICES), REFRESH_MS);
  const simulate = useMutation({
    mutationFn: () => request(ADD_SIMULATED, {}),
    onSuccess: ({ addSimulatedReader }) => router.push(`/devices/${addSimulatedReader.id}`),
  });
  const buttons = mayWrite && (
    <div className="flex flex-wrap justify-center gap-2">
      <Button disabled={simulate.isPending || simulate.isSuccess} onClick={() => simulate.mutate()}>
        Add a simulated reader
      </Button>
      <Button look="primary" onClick={() => setAdopting(true)}>
        <PlusIcon size={14} /> Add a device
      </Button>
    </div>
  );
  return (
    <>
      {simulate.error && <Notice tone="bad">{simulate.error.message}</Notice>}
      {Boolean(pages.data?.length) && (
        <Toolbar about="Their events start processes, and processes act on them.">{buttons}</Toolbar>
      )}
      <Table
        label="Devices"
        pages={pages}
        columns={COLUMNS}
        empty={
          <Empty title="No devices yet" action={buttons}>
            Add an RFID reader, or a device of your own, and its events can start processes. A simulated
            reader needs no hardware.
          </Empty>
        }
      />
      {isAdopting && <AdoptDialog onClose={() => setAdopting(false)} />}
    </>
  );
}
