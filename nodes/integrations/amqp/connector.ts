import type { ConfirmChannel } from 'amqplib';
import { rethrowAfter, unlessAborted } from '@/lib/abort';
import type { TesterContext } from '@/model/connection-type';
import { messageOf, type StepError } from '@/model/errors';
import { networkFailure } from '@/model/network-faults';
import { type Connector, testerOf } from '@/nodes/kit/connections/connector';
import { refusedBy } from '@/nodes/kit/connections/failure';
import { guardedLookup } from '@/nodes/kit/connections/guarded-lookup';
import { authorityOf } from '@/nodes/kit/connections/server-fields';
import { type AmqpFields, amqpConnection } from './connection';

const HEARTBEAT_SECONDS = 30;

interface Session {
  channel: ConfirmChannel;
  /** Why the broker closed the channel or the connection. What was in flight is told only that it closed. */
  fault?: Error;
  isOpen: boolean;
  hangUp(): void;
}

async function open({ fields, network, signal }: TesterContext<AmqpFields>): Promise<Session> {
  const { connect } = await import('amqplib');
  const { host: hostname, port, username, password, virtualHost, tls, caCertificate } = fields;
  // Destroys the socket, whereas a polite close would wait for ever on a broker that has stopped reading.
  const socket = new AbortController();
  const options = {
    lookup: await guardedLookup(network, fields),
    ca: caCertificate,
    noDelay: true,
    signal: socket.signal,
  };
  const address = { hostname, port, username, password, vhost: encodeURIComponent(virtualHost) };

  async function begin(): Promise<Session> {
    const connection = await connect(
      { ...address, protocol: tls ? 'amqps' : 'amqp', heartbeat: HEARTBEAT_SECONDS },
      options,
    );
    // The channel closes with it, and that is noted below.
    connection.on('error', () => {});
    const channel = await connection.createConfirmChannel();
    const session: Session = { channel, isOpen: true, hangUp: () => socket.abort() };
    channel.on('error', (fault) => Object.assign(session, { fault }));
    channel.on('close', () => Object.assign(session, { isOpen: false }));
    return session;
  }
  return unlessAborted(begin(), signal).catch(rethrowAfter(() => socket.abort()));
}

function explain(error: unknown, fields: AmqpFields): StepError {
  const message = messageOf(error);
  const [, reason] = /: 4\d\d \(.+?\) with message "(?:\w+ - )?(.*)"/s.exec(message) ?? [];
  if (reason) return refusedBy('AMQP', reason);
  if (message.includes('Expected ConnectionOpenOk'))
    return refusedBy('AMQP', `${fields.username} has no virtual host "${fields.virtualHost}"`);
  if (message.includes('nacked'))
    return refusedBy('AMQP', 'the queue did not take the message, as when it is full', true);
  return networkFailure(`use the broker at ${authorityOf(fields)}`, error);
}

export const amqp: Connector<AmqpFields, Session> = {
  connection: amqpConnection,
  client: { name: 'amqp', open, isUsable: ({ isOpen }) => isOpen, close: async ({ hangUp }) => hangUp() },
  explain,
};

export const amqpTester = testerOf(
  amqp,
  async (_session, { username, virtualHost }) => `The broker let ${username} into "${virtualHost}".`,
);
