import type { ClientKind } from '@/model/clients';
import { type ConnectionTester, type ConnectionType, defineTester } from '@/model/connection-type';
import { HostFault, StepError } from '@/model/errors';
import type { SendContext } from '@/model/node-runner';
import { openConnection } from './open';
import { withClient, withFreshClient } from './with-client';

/** A type of connection with the client that serves it. */
export interface Connector<Fields, Client> {
  connection: ConnectionType<Fields>;
  client: ClientKind<Fields, Client>;
  /** Puts an error of the library in words for the process's author, and says whether a retry can help. */
  explain(error: unknown, fields: Fields): StepError;
  /** Its runners call `markSent`, as their work begins with what has no effect. Otherwise all work counts as sent. */
  marksSentItself?: true;
}

function explainer<Fields>(
  { explain }: Pick<Connector<Fields, never>, 'explain'>,
  fields: Fields,
  signal: AbortSignal,
): (error: unknown) => never {
  return (error) => {
    const isOurs = signal.aborted || error instanceof StepError || error instanceof HostFault;
    throw isOurs ? error : explain(error, fields);
  };
}

/** For a runner: works with a pooled client of the connection that its config names. */
export async function viaConnector<Fields, Client, Result>(
  context: SendContext<{ connection: string }>,
  connector: Connector<Fields, Client>,
  work: (client: Client, fields: Fields) => Promise<Result>,
): Promise<Result> {
  const { services, config, signal } = context;
  const connection = await openConnection(services, config.connection, [connector.connection]);
  const fields = connection.fields as Fields;
  return withClient(context, connector.client, { ...connection, fields }, (client) => {
    if (!connector.marksSentItself) context.markSent();
    return work(client, fields);
  }).catch(explainer(connector, fields, signal));
}

/** `probe` says what worked. */
export function testerOf<Fields, Client>(
  connector: Connector<Fields, Client>,
  probe: (client: Client, fields: Fields) => Promise<string>,
): ConnectionTester<Fields> {
  return defineTester(connector.connection, (context) =>
    withFreshClient(context, connector.client, (client) => probe(client, context.fields)).catch(
      explainer(connector, context.fields, context.signal),
    ),
  );
}
