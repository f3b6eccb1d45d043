'use client';

import { useMutation, useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import { useViewer } from '@/app/_api/use-viewer';
import { Button } from '@/app/_ui/button';
import { errorAbout, Field, NewPasswordField } from '@/app/_ui/field';
import { FormDialog, ResultDialog } from '@/app/_ui/form-dialog';
import { SectionHeader } from '@/app/_ui/header';
import { strongestTags } from '@/model/permissions';
import { describeAccess } from './access-picker';
import { Sessions } from './sessions';
import { TwoFactor } from './two-factor';

const CHANGE = graphql(
  'mutation ChangePassword($password: String!, $newPassword: String!) { changePassword(password: $password, newPassword: $newPassword) }',
);

function PasswordDialog({ onClose }: { onClose(): void }): ReactNode {
  const client = useQueryClient();
  const change = useMutation({
    mutationFn: (text: (name: string) => string) =>
      request(CHANGE, { password: text('password'), newPassword: text('newPassword') }),
    onSuccess: () => client.invalidateQueries({ queryKey: ['sessions'] }),
  });
  if (change.isSuccess)
    return (
      <ResultDialog title="Password changed" onClose={onClose}>
        Your other sessions have been ended.
      </ResultDialog>
    );
  return (
    <FormDialog title="Change password" submit="Change" mutation={change} onClose={onClose}>
      <Field
        label="Current password"
        name="password"
        type="password"
        autoComplete="current-password"
        error={errorAbout(change.error, 'password')}
        required
      />
      <NewPasswordField
        label="New password"
        name="newPassword"
        error={errorAbout(change.error, 'newPassword')}
      />
    </FormDialog>
  );
}

export function Account(): ReactNode {
  const { viewer, can } = useViewer();
  const [isChanging, setChanging] = useState(false);
  return (
    <>
      <SectionHeader title="Your account">
        <Button onClick={() => setChanging(true)}>Change password</Button>
      </SectionHeader>
      <p className="border-b px-4 pb-4 text-muted md:px-6">
        {viewer &&
          `${viewer.email} in ${viewer.organization.name}: ${describeAccess({ admin: viewer.admin, tags: strongestTags(can) })}`}
      </p>
      <TwoFactor />
      <Sessions />
      {isChanging && <PasswordDialog onClose={() => setChanging(false)} />}
    </>
  );
}
