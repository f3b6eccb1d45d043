import { useMutation } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { graphql, request, useRequest } from '@/app/_api/graphql';
import { Field } from '@/app/_ui/field';
import type { FormText } from '@/app/_ui/form';
import { FormDialog } from '@/app/_ui/form-dialog';
import { Select } from '@/app/_ui/select';
import { Notice } from '@/app/_ui/states';
import { DeviceCredentialsDialog } from '../credentials-dialogs';
import { CREDENTIALS, DEFINITIONS } from '../documents';
import { PlacementFields } from '../placement-fields';

const CREATE = graphql(
  `mutation CreateDevice($input: CreateDeviceInput!) {
    createDevice(input: $input) { id name definition { builtIn } credentials { ...Credentials } }
  }`,
  [CREDENTIALS],
);

export function AdoptDialog({ onClose }: { onClose(): void }): ReactNode {
  const router = useRouter();
  const [chosen, choose] = useState<string>();
  const query = useRequest(['deviceDefinitions', 'all'], DEFINITIONS, {});
  const definitions = query.data?.deviceDefinitions.nodes ?? [];
  const definition = definitions.find(({ name }) => name === chosen) ?? definitions[0];
  const adopt = useMutation({
    async mutationFn(text: FormText) {
      const input = {
        name: text('name'),
        definition: text('definition'),
        address: text('address') || null,
        siteId: text('siteId') || null,
      };
      return (await request(CREATE, { input })).createDevice;
    },
    onSuccess: (device) => device.definition.builtIn && router.push(`/devices/${device.id}`),
  });

  const adopted = adopt.data;
  if (adopted && !adopted.definition.builtIn)
    return <DeviceCredentialsDialog {...adopted} onClose={() => router.push(`/devices/${adopted.id}`)} />;
  return (
    <FormDialog
      title="Add a device"
      submit="Add"
      mutation={{ ...adopt, isPending: adopt.isPending || adopt.isSuccess || !definition }}
      onClose={onClose}
    >
      {query.error && <Notice tone="bad">{query.error.message}</Notice>}
      <Field
        label="Name"
        name="name"
        placeholder="Dock door 3"
        hint="What processes will call it."
        required
      />
      <Select
        label="Definition"
        name="definition"
        value={definition?.name ?? ''}
        onChange={choose}
        options={Object.fromEntries(definitions.map(({ name, displayName }) => [name, displayName]))}
        hint={
          definition?.builtIn === false
            ? 'It connects over AMQP, with the credentials that you get next.'
            : (definition?.description ?? '')
        }
      />
      {definition?.builtIn && <PlacementFields defaultPort={definition.defaultPort} />}
    </FormDialog>
  );
}
