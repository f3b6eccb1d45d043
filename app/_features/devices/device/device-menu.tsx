import { useQueryClient } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { graphql, request, useRefresh, useRequest } from '@/app/_api/graphql';
import { useEdit } from '@/app/_api/use-edit';
import { ConfirmDialog } from '@/app/_ui/confirm-button';
import { Field } from '@/app/_ui/field';
import type { FormText } from '@/app/_ui/form';
import { ActionDialog } from '@/app/_ui/form-dialog';
import { DialogMenu } from '@/app/_ui/open-dialog';
import { PlacementFields } from '../placement-fields';
import { DEVICE, type Device } from './use-device';

const UPDATE = graphql(
  'mutation UpdateDevice($id: ID!, $input: UpdateDeviceInput!) { updateDevice(id: $id, input: $input) { id } }',
);
const DELETE = graphql('mutation DeleteDevice($id: ID!) { deleteDevice(id: $id) { id } }');
const USERS = graphql('query DeviceUsers($id: ID!) { device(id: $id) { usedBy { id name } } }');

interface Props {
  device: Device;
  onClose(): void;
}

export function useUsers(id: string): { id: string; name: string }[] | undefined {
  return useRequest(['device', id, 'users'], USERS, { id }).data?.device?.usedBy;
}

function EditDialog({ device, onClose }: Props): ReactNode {
  const refresh = useRefresh('device', device.id);
  const { opened, merge } = useEdit(device, {
    valuesOf: ({ name, address, simulated, site }) => ({
      name,
      address: simulated ? null : address,
      siteId: site?.id ?? null,
    }),
    reread: async ({ id }) => (await request(DEVICE, { id })).device,
    labels: { siteId: 'where it is reached from' },
  });
  const { id, name, definition } = opened;
  async function save(text: FormText): Promise<void> {
    const values = { name: text('name'), address: text('address') || null, siteId: text('siteId') || null };
    // The same address is another machine at another site.
    const isMoved = values.address !== opened.address || values.siteId !== (opened.site?.id ?? null);
    const { changes } = await merge(values, isMoved ? ['address', 'siteId'] : []);
    await request(UPDATE, { id, input: changes });
    await refresh();
  }
  return (
    <ActionDialog title={`Edit ${name}`} submit="Save" action={save} onClose={onClose}>
      <Field label="Name" name="name" defaultValue={name} required />
      {definition.builtIn && <PlacementFields defaultPort={definition.defaultPort} device={opened} />}
    </ActionDialog>
  );
}

function DeleteDialog({ device: { id, name }, onClose }: Props): ReactNode {
  const client = useQueryClient();
  const router = useRouter();
  const users = useUsers(id)?.map((process) => `“${process.name}”`) ?? [];
  async function remove(): Promise<void> {
    await request(DELETE, { id });
    client.removeQueries({ queryKey: ['devices'] });
    router.push('/devices');
  }
  return (
    <ConfirmDialog label="Delete" question={`Delete ${name}?`} action={remove} onClose={onClose}>
      Its settings, credentials and dead letters go with it. The runs that it started stay.
      {users.length > 0 && ` Until another device has its name, these will not work: ${users.join(', ')}.`}
    </ConfirmDialog>
  );
}

export function DeviceMenu({ device }: { device: Device }): ReactNode {
  return (
    <DialogMenu
      dialogs={{
        [device.definition.builtIn ? 'Rename or move' : 'Rename']: (onClose) => (
          <EditDialog device={device} onClose={onClose} />
        ),
        Delete: (onClose) => <DeleteDialog device={device} onClose={onClose} />,
      }}
    />
  );
}
