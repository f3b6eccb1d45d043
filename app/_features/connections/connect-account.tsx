import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { request } from '@/app/_api/graphql';
import { Button } from '@/app/_ui/button';
import { CodeBlock } from '@/app/_ui/copy';
import { ErrorText } from '@/app/_ui/field';
import { OAUTH_CALLBACK_PATH } from '@/model/oauth';
import { BEGIN_CONNECTING, type Connection } from './documents';

/** Leaves for the provider's consent page. */
export async function connectAccount(id: string): Promise<void> {
  location.assign((await request(BEGIN_CONNECTING, { id })).beginConnectingAccount);
}

export function ConnectButton({ id, account }: Connection): ReactNode {
  const { mutate, isPending, error } = useMutation({ mutationFn: () => connectAccount(id) });
  return (
    <>
      <Button disabled={isPending} onClick={() => mutate()}>
        {account?.state === 'NOT_CONNECTED' ? 'Connect' : 'Reconnect'}
      </Button>
      <ErrorText>{error?.message}</ErrorText>
    </>
  );
}

export function AccountNote({ stored }: { stored: Connection | undefined }): ReactNode {
  const account = stored?.account;
  return (
    <>
      <div className="flex flex-col gap-1">
        <p className="font-medium">Redirect URI</p>
        <CodeBlock label="redirect URI">{location.origin + OAUTH_CALLBACK_PATH}</CodeBlock>
        <p className="text-muted text-small">
          Give this address to the app that you register with the provider.
        </p>
      </div>
      {stored && account && account.state !== 'NOT_CONNECTED' && (
        <div className="flex flex-wrap items-center justify-between gap-2">
          <p className={`wrap-anywhere min-w-0 flex-1 ${account.fault ? 'text-bad' : ''}`}>
            {account.fault ?? `Connected${account.name ? ` as ${account.name}` : ''}`}
          </p>
          <ConnectButton {...stored} />
        </div>
      )}
    </>
  );
}
