import type { Redis } from 'ioredis';
import { unlessAborted } from '@/lib/abort';
import type { TesterContext } from '@/model/connection-type';
import { networkFailure } from '@/model/network-faults';
import { type Connector, testerOf } from '@/nodes/kit/connections/connector';
import { refusedBy } from '@/nodes/kit/connections/failure';
import { serverNameOf } from '@/nodes/kit/connections/guarded-lookup';
import { type RedisFields, redisConnection } from './connection';

const PASSING_STATE = /^(LOADING|BUSY|TRYAGAIN|MASTERDOWN|READONLY|OOM)\b/;

async function open({ fields, network, signal }: TesterContext<RedisFields>): Promise<Redis> {
  const { Redis } = await import('ioredis');
  const { host, port, username, password, database, tls, caCertificate } = fields;
  const client = new Redis({
    host: await network.resolve(fields),
    port,
    username,
    password,
    tls: tls ? { servername: serverNameOf(host), ca: caCertificate } : undefined,
    lazyConnect: true,
    // Retrying is the step's business, and a command must never be sent twice behind its back.
    retryStrategy: null,
    enableOfflineQueue: false,
    enableReadyCheck: false,
  });
  // `connect` only says that the connection closed. The reason comes as an event.
  let reason: unknown;
  client.on('error', (error) => {
    reason ??= error;
  });
  try {
    await unlessAborted(client.connect(), signal);
    // Not among the options above, where a number that the server lacks would leave us in database 0.
    if (database !== 0) await unlessAborted(client.select(database), signal);
    return client;
  } catch (error) {
    client.disconnect();
    throw reason ?? error;
  }
}

export const redis: Connector<RedisFields, Redis> = {
  connection: redisConnection,
  client: {
    name: 'redis',
    open,
    isUsable: ({ status }) => status === 'ready',
    close: async (client) => client.disconnect(),
  },
  explain: (error, { host, port }) =>
    error instanceof Error && error.name === 'ReplyError'
      ? refusedBy('Redis', error.message, PASSING_STATE.test(error.message))
      : networkFailure(`use Redis at ${host}:${port}`, error),
};

export const redisTester = testerOf(redis, async (client, { database }) => {
  await client.ping();
  return `Redis answered, in database ${database}.`;
});
