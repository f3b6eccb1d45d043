import { useMutation, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { graphql, request, useRefresh } from '@/app/_api/graphql';
import { Field } from '@/app/_ui/field';
import type { FormText } from '@/app/_ui/form';
import { FormDialog } from '@/app/_ui/form-dialog';
import { namesById, Select } from '@/app/_ui/select';
import { allReaders } from '../devices/all-readers';

const SET = graphql(`
  mutation SetLogicalPoint($name: String!, $deviceId: ID!, $antennas: [Int!]) {
    setLogicalPoint(name: $name, deviceId: $deviceId, antennas: $antennas) { id }
  }
`);

export function PointDialog({ onClose }: { onClose(): void }): ReactNode {
  const refresh = useRefresh('logicalPoints');
  const query = useQuery({ queryKey: ['devices', 'readers'], queryFn: allReaders });
  const readers = query.data;
  const set = useMutation({
    mutationFn: (text: FormText) =>
      request(SET, {
        name: text('name'),
        deviceId: text('deviceId'),
        antennas: text('antennas').match(/\d+/g)?.map(Number),
      }),
    onSuccess: () => refresh().then(onClose),
  });
  return (
    <FormDialog
      title="Put a reader at a point"
      submit="Save"
      mutation={{ ...set, isPending: set.isPending || !readers?.length }}
      onClose={onClose}
    >
      <Field
        label="Point"
        name="name"
        placeholder="Dock door 3"
        hint="Readers with the same name here count together."
        required
      />
      <Select
        label="Reader"
        name="deviceId"
        options={namesById(readers ?? [])}
        hint={
          query.error?.message ??
          (readers?.length === 0 ? 'There are none yet. Add one on the Devices page.' : '')
        }
      />
      <Field
        label="Antennas"
        name="antennas"
        placeholder="All"
        pattern="[ ,]*([1-9][0-9]{0,2}([ ,]+|$))*"
        hint="Their numbers, such as 1, 2."
      />
    </FormDialog>
  );
}
