import { useMutation } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { graphql, request, useRequest } from '@/app/_api/graphql';
import { Field, TextArea } from '@/app/_ui/field';
import type { FormText } from '@/app/_ui/form';
import { FormDialog } from '@/app/_ui/form-dialog';
import { Select } from '@/app/_ui/select';
import { readExpected } from './expected-list';

const POINTS = graphql('query TaskPoints { choices(source: "task.points") { nodes { value } } }');
const CREATE = graphql('mutation CreateTask($input: CreateTaskInput!) { createTask(input: $input) { id } }');

export function CreateDialog({ onClose }: { onClose(): void }): ReactNode {
  const router = useRouter();
  const query = useRequest(['logicalPoints', 'choices'], POINTS, {});
  const points = query.data?.choices.nodes.map(({ value }) => value);
  const create = useMutation({
    mutationFn: async (text: FormText) =>
      request(CREATE, {
        input: {
          name: text('name'),
          point: text('point'),
          documents: [readExpected(text('documents'))],
          autoComplete: text('completion') === 'auto',
        },
      }),
    onSuccess: ({ createTask }) => router.push(`/tasks/${createTask.id}`),
  });
  return (
    <FormDialog
      title="New task"
      submit="Create"
      mutation={{ ...create, isPending: create.isPending || create.isSuccess || !points?.length }}
      onClose={onClose}
    >
      <Field label="Name" name="name" placeholder="Order 1042" />
      <Select
        label="Logical point"
        name="point"
        options={Object.fromEntries(points?.map((point) => [point, point]) ?? [])}
        hint={
          query.error?.message ??
          (points?.length === 0
            ? 'There are no readers yet. Add one on the Devices page.'
            : 'Where its tags are read.')
        }
      />
      <TextArea
        label="Expected"
        hint="On each line a GTIN and its quantity, or an EPC. You can paste rows from a spreadsheet."
        name="documents"
        rows={6}
        placeholder={'09506000134352 12\n3074257BF7194E4000001A85'}
        isCode
      />
      <Select
        label="It completes"
        name="completion"
        options={{ auto: 'As soon as nothing is missing', manual: 'When someone says so' }}
      />
    </FormDialog>
  );
}
