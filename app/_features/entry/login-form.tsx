'use client';

import { useMutation } from '@tanstack/react-query';
import Link from 'next/link';
import { type ReactNode, useState } from 'react';
import { SubmitButton } from '@/app/_ui/button';
import { errorAbout, Field, FormError, PasswordField } from '@/app/_ui/field';
import { Form, type FormText } from '@/app/_ui/form';
import { signInWith, useNeedsSetup } from './entry';

/** Only a page of this site, so that a crafted link cannot lead elsewhere after signing in. */
function destination(): string {
  const wanted = URL.parse(new URLSearchParams(location.search).get('next') ?? '/processes', location.origin);
  return wanted?.origin === location.origin ? wanted.href : '/processes';
}

export function LoginForm(): ReactNode {
  const needsSetup = useNeedsSetup();
  const [needsCode, setNeedsCode] = useState(false);
  const signIn = useMutation({
    mutationFn: (text: FormText) => signInWith(text('email'), text('password'), text('code')),
    onError: (error) => setNeedsCode((was) => was || errorAbout(error, 'code') !== undefined),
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
      <PasswordField label="Password" />
      {needsCode && (
        <Field
          label="Code"
          name="code"
          autoComplete="one-time-code"
          hint="From your authenticator app, or a backup code."
          error={signIn.variables?.('code') ? errorAbout(signIn.error, 'code') : undefined}
          required
          autoFocus
        />
      )}
      <FormError error={signIn.error} />
      <SubmitButton disabled={signIn.isPending || signIn.isSuccess}>Sign in</SubmitButton>
      <Link href="/reset" className="text-center text-muted hover:text-ink">
        Forgot your password?
      </Link>
    </Form>
  );
}
