import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { graphql, request, useRefresh } from '@/app/_api/graphql';
import { confirming } from '@/app/_ui/confirm-button';
import { Field } from '@/app/_ui/field';
import type { FormText } from '@/app/_ui/form';
import { FormDialog } from '@/app/_ui/form-dialog';
import { naming } from '@/app/_ui/name-dialog';
import { DialogMenu } from '@/app/_ui/open-dialog';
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

export function NewSiteDialog({ onClose }: { onClose(): void }): ReactNode {
  const create = useMutation({
    mutationFn: (text: FormText) => request(CREATE, { name: text('name') }),
    onSuccess: useRefresh('sites'),
  });
  if (create.data) return <SiteCredentialsDialog {...create.data.createSite} onClose={onClose} />;
  return (
    <FormDialog title="New site" submit="Add" mutation={create} onClose={onClose}>
      <Field label="Name" name="name" placeholder="North warehouse" required />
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
  const refresh = useRefresh('sites');

  const [issued, setIssued] = useState<Credentials | null>(null);

  async function issue(): Promise<void> {
    const { credentials } = (await request(ISSUE, { id })).issueSiteCredentials;
    await refresh();
    setIssued(credentials);
  }
  return (
    <div className="whitespace-normal">
      <DialogMenu
        dialogs={{
          Rename: naming({
            title: `Rename ${name}`,
            submit: 'Rename',
            name,
            save: (wanted) => request(RENAME, { id, name: wanted }).then(refresh),
          }),
          'Issue new credentials': confirming({
            label: 'Issue',
            question: `Issue new credentials for ${name}?`,
            action: issue,
            effect: 'You get a new command for its bridge. Any earlier one stops working at once.',
          }),
          'Revoke credentials':
            credentialsIssuedAt !== null &&
            confirming({
              label: 'Revoke',
              question: `Revoke the credentials of ${name}?`,
              action: () => request(REVOKE, { id }).then(refresh),
              effect:
                'Its bridge is disconnected at once, and its devices are offline until it has new ones.',
            }),
          Delete: confirming({
            label: 'Delete',
            question: `Delete ${name}?`,
            action: () => request(DELETE, { id }).then(refresh),
            effect: 'Its credentials are revoked with it.',
          }),
        }}
      />
      {issued && <SiteCredentialsDialog name={name} credentials={issued} onClose={() => setIssued(null)} />}
    </div>
  );
}
