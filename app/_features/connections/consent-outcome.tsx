'use client';

import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { request } from '@/app/_api/graphql';
import { SectionHeader } from '@/app/_ui/header';
import { TextLink } from '@/app/_ui/text-link';
import { FINISH_CONNECTING } from './documents';

async function finish(): Promise<{ ok: boolean; message: string }> {
  const answer = new URLSearchParams(location.search);
  const state = answer.get('state');
  if (!state) return { ok: false, message: 'No sign-in is under way. Choose Connect beside a connection.' };
  const error = answer.get('error_description') ?? answer.get('error');
  const { name, lastTest } = (await request(FINISH_CONNECTING, { state, code: answer.get('code'), error }))
    .finishConnectingAccount;
  history.replaceState(null, '', location.pathname);
  const ok = lastTest?.ok ?? false;
  return { ok, message: `${name} is connected${ok ? '.' : ', but its test failed.'} ${lastTest?.message}` };
}

export function ConsentOutcome(): ReactNode {
  // A query and not an effect, since a code counts once and this must not be sent twice.
  const { data, error } = useQuery({
    queryKey: ['consent'],
    queryFn: finish,
    staleTime: 'static',
    retry: false,
  });
  const message = data?.message ?? error?.message;
  return (
    <>
      <SectionHeader title="Connect an account" />
      <div className="px-4 md:px-6">
        <p
          role="status"
          className={`wrap-anywhere mb-3 ${data?.ok ? 'text-good' : message ? 'text-bad' : 'text-muted'}`}
        >
          {message ?? 'Connecting…'}
        </p>
        <TextLink href="/settings/connections">Back to connections</TextLink>
      </div>
    </>
  );
}
