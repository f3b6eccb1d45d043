import { resolveSrv } from 'node:dns/promises';
import type { MongoClient } from 'mongodb';
import { rethrowAfter, unlessAborted } from '@/lib/abort';
import type { TesterContext } from '@/model/connection-type';
import { StepError } from '@/model/errors';
import type { Endpoint } from '@/model/network';
import { networkFailure } from '@/model/network-faults';
import { type Connector, testerOf } from '@/nodes/kit/connections/connector';
import { refusedBy, rootCause } from '@/nodes/kit/connections/failure';
import { guardedLookup } from '@/nodes/kit/connections/guarded-lookup';
import { authorityOf, endpointOf } from '@/nodes/kit/connections/server-fields';
import { type MongodbFields, mongodbConnection } from './connection';

// The driver would dial whatever members a server names, past the guard. So each client is tied to one server
// that the guard has checked, and the primary is found here.

type Context = TesterContext<MongodbFields>;

const CONNECT_TIMEOUT_MS = 10_000;
const PASSING_STATE =
  /^(NotWritablePrimary|NotPrimary|Interrupted|PrimarySteppedDown|ShutdownInProgress|WriteConflict)/;

async function seedsOf({ host, port, srv }: MongodbFields): Promise<Endpoint[]> {
  if (!srv) return [{ host, port }];
  const domain = host.slice(host.indexOf('.'));
  const records = await resolveSrv(`_mongodb._tcp.${host}`);
  // As the standard demands, so that a forged record cannot lead the password to another domain.
  return records.flatMap(({ name, port }) => (name.endsWith(domain) ? { host: name, port } : []));
}

async function connectTo(
  { host, port }: Endpoint,
  { fields, network, signal }: Context,
): Promise<MongoClient> {
  const { MongoClient } = await import('mongodb');
  const { username, password, authSource, tls, srv, caCertificate } = fields;
  const client = new MongoClient(`mongodb://${authorityOf({ host, port })}`, {
    lookup: await guardedLookup(network, { host, port }),
    directConnection: true,
    ...(username && { auth: { username, password }, authSource }),
    tls: tls || srv,
    ca: caCertificate,
    maxPoolSize: 1,
    serverSelectionTimeoutMS: CONNECT_TIMEOUT_MS,
  });
  // Otherwise the driver goes on trying a server that has plainly refused, until that timeout.
  const refusal = new Promise<never>((_resolve, reject) =>
    client.once('serverHeartbeatFailed', ({ failure }) => reject(failure)),
  );
  return unlessAborted(Promise.race([client.connect(), refusal]), signal).catch(
    rethrowAfter(() => client.close()),
  );
}

interface Session {
  client: MongoClient;
  isPrimary: boolean;
}

async function primaryBehind(seed: Endpoint, context: Context, mayFollow = true): Promise<Session> {
  const client = await connectTo(seed, context);
  const hello = await unlessAborted(client.db('admin').command({ hello: 1 }), context.signal).catch(
    rethrowAfter(() => client.close()),
  );
  if (hello.isWritablePrimary) {
    const session = { client, isPrimary: true };
    client.on('serverDescriptionChanged', ({ newDescription }) => {
      session.isPrimary = newDescription.isWritable;
    });
    return session;
  }
  await client.close();
  const primary = mayFollow && endpointOf(String(hello.primary ?? ''));
  if (!primary) throw refusedBy('MongoDB', 'the replica set has no primary just now', true);
  return primaryBehind(primary, context, false);
}

async function open(context: Context): Promise<Session> {
  let failure: unknown = new StepError('CONNECTION', `DNS names no servers for ${context.fields.host}.`);
  for (const seed of await seedsOf(context.fields)) {
    try {
      return await primaryBehind(seed, context);
    } catch (error) {
      failure = error;
    }
  }
  throw failure;
}

function explain(error: unknown, { host }: MongodbFields): StepError {
  const cause = rootCause(error);
  if (!(cause instanceof Error) || !/^(BSON|Mongo(?!Network|ServerSelection|PoolCleared))/.test(cause.name))
    return networkFailure(`use MongoDB at ${host}`, cause);
  return refusedBy(
    'MongoDB',
    cause.message,
    'codeName' in cause && PASSING_STATE.test(String(cause.codeName)),
  );
}

export const mongodb: Connector<MongodbFields, Session> = {
  connection: mongodbConnection,
  client: {
    name: 'mongodb',
    open,
    isUsable: ({ isPrimary }) => isPrimary,
    close: ({ client }) => client.close(),
  },
  explain,
};

export const mongodbTester = testerOf(mongodb, async ({ client }) => {
  const { databases } = await client.db().admin().listDatabases({ nameOnly: true });
  return `MongoDB answered, and shows ${databases.length} ${databases.length === 1 ? 'database' : 'databases'}.`;
});
