import { useQuery } from '@tanstack/react-query';
import { signIn } from 'next-auth/react';
import { graphql, request } from '../_api/graphql';

const NEEDS_SETUP = graphql('query NeedsSetup { needsSetup }');

export function useNeedsSetup(): boolean | undefined {
  return useQuery({ queryKey: ['needsSetup'], queryFn: () => request(NEEDS_SETUP, {}) }).data?.needsSetup;
}

// next-auth's own redirect names localhost whatever host the browser used, and the cookie would not follow.
export async function signInWith(email: string, password: string): Promise<void> {
  const result = await signIn('credentials', { email, password, redirect: false }).catch(() => undefined);
  if (result?.error === 'CredentialsSignin') throw new Error('The email address or the password is wrong.');
  if (!result || result.error) throw new Error('Millrace could not sign you in just now. Try again.');
}
