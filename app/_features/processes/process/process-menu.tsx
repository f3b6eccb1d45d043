import { useMutation, useQueryClient } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import { useRename } from '@/app/_api/use-edit';
import { forgetProcess } from '@/app/_features/editor/draft/browser-storage';
import { ProcessRetentionDialog } from '@/app/_features/retention/process-retention-dialog';
import { Button } from '@/app/_ui/button';
import { ConfirmDialog } from '@/app/_ui/confirm-button';
import { Dialog, DialogActions } from '@/app/_ui/dialog';
import { Field } from '@/app/_ui/field';
import { Form } from '@/app/_ui/form';
import { MoreMenu } from '@/app/_ui/menu';

const RENAME = graphql(
  'mutation RenameProcess($id: ID!, $name: String!) { renameProcess(id: $id, name: $name) { id } }',
);
const DELETE = graphql('mutation DeleteProcess($id: ID!) { deleteProcess(id: $id) }');

interface Props {
  id: string;
  name: string;
}

function RenameDialog({ id, name, onClose }: Props & { onClose(): void }): ReactNode {
  const client = useQueryClient();
  const { opened, rename } = useRename(name, (wanted) => request(RENAME, { id, name: wanted }));
  const { mutate, error, isPending } = useMutation({
    mutationFn: rename,
    onSuccess: () => client.invalidateQueries({ queryKey: ['process', id] }).then(onClose),
  });
  return (
    <Dialog title="Rename this process" onClose={onClose}>
      <Form className="" onSubmit={(text) => mutate(text('name'))}>
        <Field
          label="Name"
          name="name"
          required
          maxLength={200}
          defaultValue={opened}
          error={error?.message}
          hint="Other processes that refer to it by name will need the new one."
        />
        <DialogActions>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" look="primary" disabled={isPending}>
            Rename
          </Button>
        </DialogActions>
      </Form>
    </Dialog>
  );
}

export function ProcessMenu({ id, name }: Props): ReactNode {
  const router = useRouter();
  const client = useQueryClient();
  const [asking, ask] = useState<'rename' | 'retention' | 'delete'>();
  async function deleteIt(): Promise<void> {
    await request(DELETE, { id });
    forgetProcess(id);
    client.removeQueries({ queryKey: ['processes'] });
    router.replace('/processes');
  }
  return (
    <>
      <MoreMenu
        items={[
          { title: 'Rename…', run: () => ask('rename') },
          { title: 'Retention…', run: () => ask('retention') },
          { title: 'Delete…', run: () => ask('delete') },
        ]}
      />
      {asking === 'rename' && <RenameDialog id={id} name={name} onClose={() => ask(undefined)} />}
      {asking === 'retention' && <ProcessRetentionDialog id={id} onClose={() => ask(undefined)} />}
      {asking === 'delete' && (
        <ConfirmDialog
          label="Delete"
          question={`Delete “${name}”?`}
          action={deleteIt}
          onClose={() => ask(undefined)}
        >
          Its versions, its runs and their files go with it, and its trigger stops. This cannot be undone.
        </ConfirmDialog>
      )}
    </>
  );
}
