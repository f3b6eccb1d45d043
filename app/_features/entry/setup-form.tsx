'use client';

import { useMutation } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import { usePageMemory } from '@/app/_api/page-memory';
import { setTabOrganization } from '@/app/_api/tab-organization';
import { ButtonLink, SubmitButton } from '@/app/_ui/button';
import { Field, FormError, NewPasswordField } from '@/app/_ui/field';
import { Form, type FormText } from '@/app/_ui/form';
import { signInWith, useNeedsSetup } from './entry';

const COMPLETE_SETUP = graphql(`
  mutation CompleteSetup($input: SetupInput!) { completeSetup(input: $input) { exampleProcessId exampleKey } }
`);
const ORGANIZATION = graphql('query FirstOrganization { viewer { organization { id } } }');

async function setUp(text: FormText, memory: Map<string, string>): Promise<string> {
  const token = new URLSearchParams(location.search).get('token') ?? '';
  const input = {
    token,
    organizationName: text('organizationName'),
    email: text('email'),
    password: text('password'),
  };
  const { exampleProcessId, exampleKey } = (await request(COMPLETE_SETUP, { input })).completeSetup;
  memory.set(`webhookKey:${exampleProcessId}`, exampleKey);
  await signInWith(input.email, input.password);
  // The key lives in memory, so the tab goes on without loading a page that would tell it where it is.
  setTabOrganization((await request(ORGANIZATION, {})).viewer.organization.id);
  return exampleProcessId;
}

export function SetupForm(): ReactNode {
  const router = useRouter();
  const memory = usePageMemory();
  const needsSetup = useNeedsSetup();
  const { mutate, error, isIdle, isError } = useMutation({
    mutationFn: (text: FormText) => setUp(text, memory),
    onSuccess: (id) => router.replace(`/processes/${id}`),
  });

  if (needsSetup === false && isIdle) {
    return (
      <>
        <h1 className="font-semibold text-title">Millrace is already set up</h1>
        <p className="text-muted">This link works only once.</p>
        <ButtonLink look="primary" href="/login">
          Sign in
        </ButtonLink>
      </>
    );
  }
  return (
    <Form error={error} onSubmit={mutate}>
      <div>
        <h1 className="font-semibold text-title">Welcome to Millrace</h1>
        <p className="text-muted">Create your organization and its first admin.</p>
      </div>
      <Field label="Organization" name="organizationName" required autoFocus />
      <Field label="Email" name="email" type="email" autoComplete="username" required />
      <NewPasswordField label="Password" name="password" />
      <FormError />
      <SubmitButton disabled={!isIdle && !isError}>Create organization</SubmitButton>
    </Form>
  );
}
