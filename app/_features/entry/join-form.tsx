'use client';

import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { graphql, request, useRootField } from '@/app/_api/graphql';
import { switchTo } from '@/app/_api/switch-organization';
import { ButtonLink, SubmitButton } from '@/app/_ui/button';
import { ErrorText, Field, FormError, NewPasswordField } from '@/app/_ui/field';
import { Form, type FormText } from '@/app/_ui/form';
import { Loading } from '@/app/_ui/states';
import { signInWith, useLinkToken } from './entry';

const INVITATION = graphql(
  'query LinkedInvitation($token: String!) { linkedInvitation(token: $token) { email organizationName isForCaller } }',
);
const ACCEPT = graphql(`
  mutation Accept($token: String!, $password: String) {
    acceptInvitation(token: $token, password: $password) { email organizationId }
  }
`);

export function JoinForm(): ReactNode {
  const token = useLinkToken();
  const { data, error } = useRootField(
    ['invitation', token],
    INVITATION,
    { token },
    { staleTime: Number.POSITIVE_INFINITY },
  );
  const join = useMutation({
    async mutationFn(text: FormText) {
      const password = text('password');
      const { email, organizationId } = (await request(ACCEPT, { token, password })).acceptInvitation;
      if (password) await signInWith(email, password);
      await switchTo(organizationId);
    },
  });
  if (error)
    return (
      <>
        <ErrorText>{error.message}</ErrorText>
        <ButtonLink href="/login">Sign in</ButtonLink>
      </>
    );
  if (!data) return <Loading />;

  const { email, organizationName, isForCaller } = data;
  return (
    <Form error={join.error} onSubmit={join.mutate}>
      <h1 className="font-semibold text-title">Join {organizationName}</h1>
      <Field label="Email" value={email} autoComplete="username" readOnly />
      {!isForCaller && <NewPasswordField label="Choose a password" name="password" autoFocus />}
      <FormError />
      <SubmitButton disabled={join.isPending || join.isSuccess}>Join</SubmitButton>
      {!isForCaller && (
        <ButtonLink look="quiet" href={`/login?next=${encodeURIComponent(`/join?token=${token}`)}`}>
          I already have an account
        </ButtonLink>
      )}
    </Form>
  );
}
