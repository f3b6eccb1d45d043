import { useQueryClient } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { graphql, request, useRefresh } from '@/app/_api/graphql';
import { forgetProcess } from '@/app/_features/editor/draft/browser-storage';
import { ProcessRetentionDialog } from '@/app/_features/retention/process-retention-dialog';
import { confirming } from '@/app/_ui/confirm-button';
import { naming } from '@/app/_ui/name-dialog';
import { DialogMenu } from '@/app/_ui/open-dialog';

const RENAME = graphql(
  'mutation RenameProcess($id: ID!, $name: String!) { renameProcess(id: $id, name: $name) { id } }',
);
const DELETE = graphql('mutation DeleteProcess($id: ID!) { deleteProcess(id: $id) }');

interface Props {
  id: string;
  name: string;
}

export function ProcessMenu({ id, name }: Props): ReactNode {
  const router = useRouter();
  const client = useQueryClient();
  const refresh = useRefresh('process', id);
  async function deleteIt(): Promise<void> {
    await request(DELETE, { id });
    forgetProcess(id);
    client.removeQueries({ queryKey: ['processes'] });
    router.replace('/processes');
  }
  return (
    <DialogMenu
      dialogs={{
        'Rename…': naming({
          title: 'Rename this process',
          submit: 'Rename',
          name,
          hint: 'Other processes that refer to it by name will need the new one.',
          save: (wanted) => request(RENAME, { id, name: wanted }).then(refresh),
        }),
        'Retention…': (onClose) => <ProcessRetentionDialog id={id} onClose={onClose} />,
        'Delete…': confirming({
          label: 'Delete',
          question: `Delete “${name}”?`,
          action: deleteIt,
          effect:
            'Its versions, its runs and their files go with it, and its trigger stops. This cannot be undone.',
        }),
      }}
    />
  );
}
