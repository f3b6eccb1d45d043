'use client';

import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import { ButtonLink, SubmitButton } from '@/app/_ui/button';
import { Field, FormError, NewPasswordField } from '@/app/_ui/field';
import { Form, type FormText } from '@/app/_ui/form';
import { useLinkToken } from './entry';

const ASK = graphql('mutation AskForReset($email: String!) { requestPasswordReset(email: $email) }');
const RESET = graphql(
  'mutation Reset($token: String!, $newPassword: String!) { resetPassword(token: $token, newPassword: $newPassword) }',
);

export function ResetForm(): ReactNode {
  const token = useLinkToken();
  const { mutate, error, isPending, isSuccess } = useMutation({
    async mutationFn(text: FormText) {
      await (token
        ? request(RESET, { token, newPassword: text('newPassword') })
        : request(ASK, { email: text('email') }));
    },
  });
  return (
    <Form error={error} onSubmit={mutate}>
      <h1 className="font-semibold text-title">Choose a new password</h1>
      {isSuccess ? (
        <p role="status">
          {token
            ? 'Your password has been changed.'
            : 'If this address has an account, a link is on its way. It works for an hour.'}
        </p>
      ) : (
        <>
          {token ? (
            <NewPasswordField label="New password" name="newPassword" autoFocus />
          ) : (
            <Field label="Email" name="email" type="email" autoComplete="username" required autoFocus />
          )}
          <FormError />
          <SubmitButton disabled={isPending}>{token ? 'Set password' : 'Mail me a link'}</SubmitButton>
        </>
      )}
      <ButtonLink look="quiet" href="/login">
        Sign in
      </ButtonLink>
    </Form>
  );
}
