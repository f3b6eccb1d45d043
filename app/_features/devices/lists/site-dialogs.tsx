import { useMutation, useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import { useRename } from '@/app/_api/use-edit';
import { ConfirmDialog } from '@/app/_ui/confirm-button';
import { errorAbout, Field } from '@/app/_ui/field';
import { FormDialog } from '@/app/_ui/form-dialog';
import { MoreMenu } from '@/app/_ui/menu';
import { SiteCredentialsDialog } from '../credentials-dialogs';
import { CREDENTIALS, type Credentials } from '../documents';

const CREATE = graphql(
  'mutation CreateSite($name: String!) { createSite(name: $name) { name credentials { ...Credentials } } }',
  [CREDENTIALS],
);
const ISSUE = graphql(
  'mutation IssueSiteCredentials($id: ID!) { issueSiteCredentials(id: $id) { credentials { ...Credentials } } }',
  [CREDENTIALS],
);
const REVOKE = graphql('mutation RevokeSiteCredentials($id: ID!) { revokeSiteCredentials(id: $id) { id } }');
const RENAME = graphql(
  'mutation RenameSite($id: ID!, $name: String!) { renameSite(id: $id, name: $name) { id } }',
);
const DELETE = graphql('mutation DeleteSite($id: ID!) { deleteSite(id: $id) { id } }');

type Text = (name: string) => string;

function useRefresh(): () => Promise<void> {
  const client = useQueryClient();
  return () => client.invalidateQueries({ queryKey: ['sites'] });
}

export function NewSiteDialog({ onClose }: { onClose(): void }): ReactNode {
  const create = useMutation({
    mutationFn: (text: Text) => request(CREATE, { name: text('name') }),
    onSuccess: useRefresh(),
  });
  if (create.data) return <SiteCredentialsDialog {...create.data.createSite} onClose={onClose} />;
  return (
    <FormDialog title="New site" submit="Add" mutation={create} onClose={onClose}>
      <Field
        label="Name"
        name="name"
        placeholder="North warehouse"
        error={errorAbout(create.error, 'name')}
        required
      />
    </FormDialog>
  );
}

function RenameDialog({ id, name, onClose }: { id: string; name: string; onClose(): void }): ReactNode {
  const refresh = useRefresh();
  const { opened, rename } = useRename(name, (wanted) => request(RENAME, { id, name: wanted }));
  const saving = useMutation({
    mutationFn: (text: Text) => rename(text('name')),
    onSuccess: () => refresh().then(onClose),
  });
  return (
    <FormDialog title={`Rename ${name}`} submit="Rename" mutation={saving} onClose={onClose}>
      <Field
        label="Name"
        name="name"
        defaultValue={opened}
        error={errorAbout(saving.error, 'name')}
        required
      />
    </FormDialog>
  );
}

export function SiteMenu({
  id,
  name,
  credentialsIssuedAt,
}: {
  id: string;
  name: string;
  credentialsIssuedAt: string | null;
}): ReactNode {
  const refresh = useRefresh();
  const [asking, ask] = useState<'rename' | 'issue' | 'revoke' | 'delete'>();
  const [issued, setIssued] = useState<Credentials | null>(null);
  const onClose = (): void => ask(undefined);
  async function issue(): Promise<void> {
    const { credentials } = (await request(ISSUE, { id })).issueSiteCredentials;
    await refresh();
    setIssued(credentials);
  }
  return (
    <div className="whitespace-normal">
      <MoreMenu
        items={[
          { title: 'Rename', run: () => ask('rename') },
          { title: 'Issue new credentials', run: () => ask('issue') },
          ...(credentialsIssuedAt ? [{ title: 'Revoke credentials', run: () => ask('revoke') }] : []),
          { title: 'Delete', run: () => ask('delete') },
        ]}
      />
      {asking === 'rename' && <RenameDialog {...{ id, name, onClose }} />}
      {asking === 'issue' && (
        <ConfirmDialog
          label="Issue"
          question={`Issue new credentials for ${name}?`}
          action={issue}
          onClose={onClose}
        >
          You get a new command for its bridge. Any earlier one stops working at once.
        </ConfirmDialog>
      )}
      {asking === 'revoke' && (
        <ConfirmDialog
          label="Revoke"
          question={`Revoke the credentials of ${name}?`}
          action={() => request(REVOKE, { id }).then(refresh)}
          onClose={onClose}
        >
          Its bridge is disconnected at once, and its devices are offline until it has new ones.
        </ConfirmDialog>
      )}
      {asking === 'delete' && (
        <ConfirmDialog
          label="Delete"
          question={`Delete ${name}?`}
          action={() => request(DELETE, { id }).then(refresh)}
          onClose={onClose}
        >
          Its credentials are revoked with it.
        </ConfirmDialog>
      )}
      {issued && <SiteCredentialsDialog name={name} credentials={issued} onClose={() => setIssued(null)} />}
    </div>
  );
}
