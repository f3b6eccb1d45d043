'use client';

import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Button } from '@/app/_ui/button';
import { Field, FormError } from '@/app/_ui/field';
import { Form } from '@/app/_ui/form';
import { signInWith, useNeedsSetup } from '../entry';

/** Only a page of this site, so that a crafted link cannot lead elsewhere after signing in. */
function destination(): string {
  const wanted = URL.parse(new URLSearchParams(location.search).get('next') ?? '/processes', location.origin);
  return wanted?.origin === location.origin ? wanted.href : '/processes';
}

export function LoginForm(): ReactNode {
  const needsSetup = useNeedsSetup();
  const signIn = useMutation({
    mutationFn: (text: (name: string) => string) => signInWith(text('email'), text('password')),
    onSuccess: () => location.assign(destination()),
  });
  return (
    <Form onSubmit={signIn.mutate}>
      <h1 className="font-semibold text-title">Sign in to Millrace</h1>
      {needsSetup && (
        <p className="text-muted">
          There is no account yet. Open the link that Millrace printed when it started.
        </p>
      )}
      <Field label="Email" name="email" type="email" autoComplete="username" required autoFocus />
      <Field label="Password" name="password" type="password" autoComplete="current-password" required />
      <FormError error={signIn.error} />
      <Button type="submit" look="primary" disabled={signIn.isPending || signIn.isSuccess}>
        Sign in
      </Button>
    </Form>
  );
}
