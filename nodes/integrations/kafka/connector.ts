import type { LookupFunction } from 'node:net';
import type { Broker, Callback, Connection, ConnectionPool, Producer } from '@platformatic/kafka';
import type { TesterContext } from '@/model/connection-type';
import { messageOf, StepError } from '@/model/errors';
import type { Dialer } from '@/model/network';
import { networkFailure } from '@/model/network-faults';
import { type Connector, testerOf } from '@/nodes/kit/connections/connector';
import { refusedBy, rootCause } from '@/nodes/kit/connections/failure';
import { guardedLookup } from '@/nodes/kit/connections/guarded-lookup';
import { endpointOf } from '@/nodes/kit/connections/server-fields';
import { type KafkaFields, kafkaConnection } from './connection';

/**
 * A cluster names its own brokers, and the library takes no sockets, so each broker is checked as the pool is asked
 * for it. Without TLS it is then dialled by its address; with TLS by its name, which `lookups` then answers.
 */
function guardPool(
  pool: ConnectionPool,
  dialer: Dialer,
  lookups: Map<string, LookupFunction> | undefined,
): void {
  const get = pool.get.bind(pool);
  async function checked(broker: Broker): Promise<Broker> {
    if (!lookups) return { ...broker, host: await dialer.resolve(broker) };
    lookups.set(broker.host, await guardedLookup(dialer, broker));
    return broker;
  }
  pool.get = ((broker: Broker, done: Callback<Connection>): void => {
    checked(broker).then(
      (allowed) => get(allowed, done),
      async (cause: Error) => {
        // The library asks every error whether to retry, in a way that only its own can answer.
        const { NetworkError } = await import('@platformatic/kafka');
        done(new NetworkError(cause.message, { cause, canRetry: false }));
      },
    );
  }) as ConnectionPool['get'];
}

async function open({ fields, network }: TesterContext<KafkaFields>): Promise<Producer> {
  const { Producer, compatibilityPartitioner } = await import('@platformatic/kafka');
  const { brokers, username, password, mechanism, tls, caCertificate } = fields;
  const lookups = new Map<string, LookupFunction>();
  const lookup: LookupFunction = (host, options, done) => lookups.get(host)?.(host, options, done);
  const producer = new Producer({
    clientId: 'millrace',
    bootstrapBrokers: brokers.flatMap((broker) => endpointOf(broker) ?? []),
    ...(username && { sasl: { mechanism, username, password } }),
    ...(tls && { tls: { ca: caCertificate, lookup } }),
    partitioner: compatibilityPartitioner,
    retries: 0,
    // When one partition's leader has moved, it would send again to the partitions that have taken their messages too.
    repeatOnStaleMetadata: false,
  });
  guardPool(producer.connections, network, tls ? lookups : undefined);
  // An idle connection's fault shows when it is next used.
  producer.on('error', () => {});
  return producer;
}

function explain(error: unknown, { brokers }: KafkaFields): StepError {
  const cause = rootCause(error);
  if (cause instanceof StepError) return cause;
  const { code = '', canRetry = false } = cause as { code?: string; canRetry?: boolean };
  if (!/^PLT_KFK_(?!NETWORK|TIMEOUT)/.test(code))
    return networkFailure(`use Kafka at ${brokers.join(', ')}`, cause);
  // Each partition answers for itself, and one whose replicas are late may have kept its messages all the same.
  return refusedBy('Kafka', messageOf(cause), canRetry, canRetry ? 'unknown' : undefined);
}

export const kafka: Connector<KafkaFields, Producer> = {
  connection: kafkaConnection,
  client: {
    name: 'kafka',
    open,
    isUsable: (producer) => producer.isConnected(),
    close: (producer) => producer.close(true),
  },
  explain,
  marksSentItself: true,
};

export const kafkaTester = testerOf(kafka, async (producer) => {
  const { brokers } = await producer.metadata({ topics: [] });
  // A broker that names itself by an address which we cannot reach is the commonest fault of all.
  for (const broker of brokers.values())
    await new Promise((resolve, reject) =>
      producer.connections.get(broker, (error, connection) => (error ? reject(error) : resolve(connection))),
    );
  return `Kafka answered, and so did ${brokers.size === 1 ? 'its one broker' : `all its ${brokers.size} brokers`}.`;
});
