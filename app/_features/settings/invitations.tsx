import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import type { NodeOf } from '@/app/_api/use-pages';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { ConfirmButton } from '@/app/_ui/confirm-button';
import { CodeBlock } from '@/app/_ui/copy';
import { Field } from '@/app/_ui/field';
import type { FormText } from '@/app/_ui/form';
import { FormDialog, ResultDialog } from '@/app/_ui/form-dialog';
import { SectionHeader } from '@/app/_ui/header';
import { DialogButton } from '@/app/_ui/open-dialog';
import { Empty } from '@/app/_ui/states';
import { type Column, Table, TwoLines } from '@/app/_ui/table';
import { Time } from '@/app/_ui/time';
import { type Access, AccessPicker, describeAccess } from './access-picker';

const INVITATIONS = graphql(`
  query Invitations($after: String) {
    invitations(after: $after) { nodes { id email admin tags expiresAt } pageInfo { hasNextPage endCursor } }
  }
`);
const INVITE = graphql(
  'mutation Invite($input: InviteMemberInput!) { inviteMember(input: $input) { url mailFailed } }',
);
const REVOKE = graphql('mutation RevokeInvitation($id: ID!) { revokeInvitation(id: $id) { id } }');
type Invitation = NodeOf<typeof INVITATIONS>;

function InviteDialog({ onInvited, onClose }: { onInvited(): unknown; onClose(): void }): ReactNode {
  const [access, setAccess] = useState<Access>({ admin: false, tags: ['process:read'] });
  const invite = useMutation({
    mutationFn: (text: FormText) => request(INVITE, { input: { email: text('email'), ...access } }),
    onSuccess: onInvited,
  });
  if (!invite.data)
    return (
      <FormDialog title="Invite someone" submit="Invite" mutation={invite} onClose={onClose}>
        <Field label="Email" name="email" type="email" required />
        <AccessPicker access={access} onChange={setAccess} />
      </FormDialog>
    );
  const { url, mailFailed } = invite.data.inviteMember;
  return (
    <ResultDialog title="Invitation made" onClose={onClose}>
      {mailFailed && <p className="text-caution">The mail server did not take the mail.</p>}
      <p className="text-muted">
        {url ? 'Send them this link.' : 'A link has been mailed to them.'} It works once, within 7 days.
      </p>
      {url && <CodeBlock label="invitation link">{url}</CodeBlock>}
    </ResultDialog>
  );
}

export function Invitations(): ReactNode {
  const pages = usePages(['invitations'], pagesOf(INVITATIONS));
  const refresh = (): unknown => pages.refetch();
  const columns: Column<Invitation>[] = [
    {
      title: 'Invited',
      cell: (invitation) => <TwoLines below={describeAccess(invitation)}>{invitation.email}</TwoLines>,
    },
    {
      title: 'Expires',
      width: 'w-44',
      minor: true,
      cell: ({ expiresAt }) => (Date.parse(expiresAt) < Date.now() ? 'Expired' : <Time at={expiresAt} />),
    },
    {
      title: 'Link',
      width: 'w-32 lg:w-48',
      cell: ({ id, email }) => (
        <ConfirmButton
          label="Withdraw"
          question={`Withdraw the invitation of ${email}?`}
          action={() => request(REVOKE, { id }).then(refresh)}
        >
          Its link stops working.
        </ConfirmButton>
      ),
    },
  ];
  return (
    <section className="mt-4">
      <SectionHeader title="Invitations">
        <DialogButton dialog={(onClose) => <InviteDialog onInvited={refresh} onClose={onClose} />}>
          Invite someone
        </DialogButton>
      </SectionHeader>
      <Table
        label="Invitations"
        pages={pages}
        columns={columns}
        empty={<Empty title="No open invitations">Invite someone to work with you.</Empty>}
      />
    </section>
  );
}
