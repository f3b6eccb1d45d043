'use client';

import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { graphql, request, useRefresh } from '@/app/_api/graphql';
import { useViewer } from '@/app/_api/use-viewer';
import { NewPasswordField, PasswordField } from '@/app/_ui/field';
import type { FormText } from '@/app/_ui/form';
import { FormDialog, ResultDialog } from '@/app/_ui/form-dialog';
import { SectionHeader } from '@/app/_ui/header';
import { DialogButton } from '@/app/_ui/open-dialog';
import { strongestTags } from '@/model/permissions';
import { describeAccess } from './access-picker';
import { Sessions } from './sessions';
import { TwoFactor } from './two-factor';

const CHANGE = graphql(
  'mutation ChangePassword($password: String!, $newPassword: String!) { changePassword(password: $password, newPassword: $newPassword) }',
);

function PasswordDialog({ onClose }: { onClose(): void }): ReactNode {
  const refresh = useRefresh('sessions');
  const change = useMutation({
    mutationFn: (text: FormText) =>
      request(CHANGE, { password: text('password'), newPassword: text('newPassword') }),
    onSuccess: refresh,
  });
  if (change.isSuccess)
    return (
      <ResultDialog title="Password changed" onClose={onClose}>
        Your other sessions have been ended.
      </ResultDialog>
    );
  return (
    <FormDialog title="Change password" submit="Change" mutation={change} onClose={onClose}>
      <PasswordField label="Current password" />
      <NewPasswordField label="New password" name="newPassword" />
    </FormDialog>
  );
}

export function Account(): ReactNode {
  const { viewer, can } = useViewer();
  return (
    <>
      <SectionHeader title="Your account">
        <DialogButton dialog={(onClose) => <PasswordDialog onClose={onClose} />}>
          Change password
        </DialogButton>
      </SectionHeader>
      <p className="border-b px-4 pb-4 text-muted md:px-6">
        {viewer &&
          `${viewer.email} in ${viewer.organization.name}: ${describeAccess({ admin: viewer.admin, tags: strongestTags(can) })}`}
      </p>
      <TwoFactor />
      <Sessions />
    </>
  );
}
