'use client';

import { useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import { useEdit } from '@/app/_api/use-edit';
import type { NodeOf } from '@/app/_api/use-pages';
import { findInPages, pagesOf, usePages } from '@/app/_api/use-pages';
import { Button } from '@/app/_ui/button';
import { ConfirmButton } from '@/app/_ui/confirm-button';
import { ActionDialog } from '@/app/_ui/form-dialog';
import { SectionHeader } from '@/app/_ui/header';
import { type Column, Table, TwoLines, timeColumn } from '@/app/_ui/table';
import { type Access, AccessPicker, describeAccess } from './access-picker';
import { Invitations } from './invitations';

const MEMBERS = graphql(`
  query Members($after: String) {
    members(after: $after) { nodes { id email admin tags hasTwoFactor joinedAt } pageInfo { hasNextPage endCursor } }
  }
`);
const UPDATE = graphql(
  'mutation UpdateMember($id: ID!, $input: UpdateMemberInput!) { updateMember(id: $id, input: $input) { id } }',
);
const REMOVE = graphql('mutation RemoveMember($id: ID!) { removeMember(id: $id) { id } }');
type Member = NodeOf<typeof MEMBERS>;

export function Members(): ReactNode {
  const client = useQueryClient();
  const pages = usePages(['members'], pagesOf(MEMBERS));
  const [edited, setEdited] = useState<Member>();
  const columns: Column<Member>[] = [
    { title: 'Member', cell: (member) => <TwoLines below={describeAccess(member)}>{member.email}</TwoLines> },
    {
      title: 'Two-factor',
      width: 'w-28',
      minor: true,
      cell: ({ hasTwoFactor }) => (hasTwoFactor ? 'On' : 'Off'),
    },
    timeColumn('Joined', 'joinedAt'),
    {
      title: 'Access',
      width: 'w-48',
      cell: (member) => (
        <div className="flex gap-2">
          <Button onClick={() => setEdited(member)}>Change</Button>
          <ConfirmButton
            label="Remove"
            question={`Remove ${member.email}?`}
            action={() => request(REMOVE, { id: member.id }).then(() => client.invalidateQueries())}
          >
            They lose access to this organization, and the API keys that they made stop working.
          </ConfirmButton>
        </div>
      ),
    },
  ];
  return (
    <>
      <SectionHeader title="Members" />
      <Table label="Members" pages={pages} columns={columns} empty={null} />
      <Invitations />
      {edited && <AccessDialog member={edited} onClose={() => setEdited(undefined)} />}
    </>
  );
}

function AccessDialog({ member, onClose }: { member: Member; onClose(): void }): ReactNode {
  const client = useQueryClient();
  const { id, email, admin, tags } = member;
  const { merge } = useEdit(member, {
    // One value, as a mix of two people's choices could be more than either meant to give.
    valuesOf: (stored) => ({ access: describeAccess(stored) }),
    reread: () => findInPages(id, pagesOf(MEMBERS)),
  });
  const [input, setInput] = useState<Access>({ admin, tags });
  async function save(): Promise<void> {
    const { changes } = await merge({ access: describeAccess(input) });
    if (changes.access) await request(UPDATE, { id, input });
    await client.invalidateQueries();
  }
  return (
    <ActionDialog title={`Access of ${email}`} submit="Save" action={save} onClose={onClose}>
      <AccessPicker access={input} onChange={setInput} />
    </ActionDialog>
  );
}
