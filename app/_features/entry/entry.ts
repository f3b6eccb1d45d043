import { useSearchParams } from 'next/navigation';
import { getProviders, signIn } from 'next-auth/react';
import { ApiError, graphql, useRequest } from '@/app/_api/graphql';
import { setTabOrganization } from '@/app/_api/tab-organization';
import type { SignInRefusal } from '@/model/sign-in';
import { forgetPins } from '../editor/draft/browser-storage';

const NEEDS_SETUP = graphql('query NeedsSetup { needsSetup }');

export function useNeedsSetup(): boolean | undefined {
  return useRequest(['needsSetup'], NEEDS_SETUP, {}).data?.needsSetup;
}

export async function signInWith(email: string, password: string, code = ''): Promise<void> {
  // If the server is away, `signIn` leaves the form for an error page, whatever `redirect` says.
  const result = (await getProviders())
    ? await signIn('credentials', { email, password, code, redirect: false }).catch(() => undefined)
    : undefined;
  if (result?.error === 'CredentialsSignin' && result.code) {
    const { message, field }: SignInRefusal = JSON.parse(result.code);
    throw new ApiError(message, 'UNAUTHENTICATED', field);
  }
  if (!result || result.error) throw new Error('Millrace could not sign you in just now. Try again.');
  // Whoever used this browser before may have been someone else, whose session ended without signing out.
  forgetPins();
  setTabOrganization(undefined);
}

export function useLinkToken(): string {
  return useSearchParams().get('token') ?? '';
}
