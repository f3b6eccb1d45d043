import { unlessAborted } from '@/lib/abort';
import type { ClientKind } from '@/model/clients';
import type { OpenConnection, TesterContext } from '@/model/connection-type';
import type { Services } from '@/model/node-runner';

/** A client for one use, as when a connection is tested before it is saved. */
export async function withFreshClient<Fields, Client, Result>(
  context: TesterContext<Fields>,
  kind: ClientKind<Fields, Client>,
  work: (client: Client) => Promise<Result>,
): Promise<Result> {
  const client = await kind.open(context);
  try {
    return await unlessAborted(work(client), context.signal);
  } finally {
    await Promise.try(() => kind.close(client)).catch(() => {});
  }
}

/** For a runner: a pooled client of the connection, which is closed if the step is cancelled. */
export function withClient<Fields, Client, Result>(
  { services: { clients, network }, signal }: { services: Services; signal: AbortSignal },
  kind: ClientKind<Fields, Client>,
  connection: OpenConnection<Fields>,
  work: (client: Client) => Promise<Result>,
): Promise<Result> {
  return clients
    ? clients.use(kind, connection, signal, work)
    : withFreshClient({ fields: connection.fields, network, signal }, kind, work);
}
