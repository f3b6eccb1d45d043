import type { ConnectionOptions } from 'node:tls';
import { type IClientOptions, type IConnackPacket, MqttClient, ReasonCodes } from 'mqtt';
import type { DriverContext } from '@/device-bridge/core/driver';
import { startTls } from '@/device-bridge/core/tls';
import { tryFor, unlessAborted } from '@/lib/abort';
import { messageOf } from '@/model/errors';
import { networkFailure } from '@/model/network-faults';
import { Inbound, NotStored, type Receiver } from './inbound';

export interface MqttOptions {
  /** Without this, plain TCP. */
  tls?: Pick<ConnectionOptions, 'ca' | 'cert' | 'key'> | undefined;
  client: IClientOptions;
  /** A session that the broker has kept delivers at once, before the connection is handed over. */
  receiver: Receiver;
}

export interface MqttConnection {
  client: MqttClient;
  greeting: IConnackPacket;
  /** Aborts, with the reason, when the connection ends for any cause. */
  ended: AbortSignal;
  close(): Promise<void>;
}

const CLOSE_TIMEOUT_MS = 2_000;
// As versions 3.1.1 and 5 number them.
const BAD_SIGN_IN = [4, 5, 134, 135];
const BAD_VERSION = [1, 132];
const SESSION_TAKEN_OVER = 142;

function inWords(error: unknown): Error {
  if (error instanceof NotStored) return error;
  const { code } = error as { code?: unknown };
  if (typeof code !== 'number') return networkFailure('talk to the broker', error);
  if (BAD_SIGN_IN.includes(code)) return new Error('The broker refused the user name or password.');
  if (BAD_VERSION.includes(code))
    return new Error('The broker does not speak this version of MQTT; set the other.');
  return new Error(
    `The broker refused the connection: ${messageOf(error).replace('Connection refused: ', '')}.`,
  );
}

function farewell(reasonCode = 0): Error {
  if (reasonCode === SESSION_TAKEN_OVER)
    return new Error('Another client has connected with the same client id.');
  const reason = (ReasonCodes as Record<number, string>)[reasonCode];
  return new Error(`The broker closed the connection${reason ? `: ${reason}` : ''}.`);
}

/** Connects once, over a socket from the guard. The library never dials, so a broker cannot send it elsewhere. */
export async function connectMqtt(
  { address, dialer, signal }: Pick<DriverContext, 'address' | 'dialer' | 'signal'>,
  { tls, client: options, receiver }: MqttOptions,
): Promise<MqttConnection> {
  const plain = (await dialer.dial(address, signal)).setNoDelay(true);
  const peer = { noun: 'broker', host: address.host, usualPort: 'Brokers take TLS on 8883.' };
  const socket = tls ? await startTls(plain, { ...peer, options: tls }, signal) : plain;
  const ending = new AbortController();
  const end = (reason: Error): void => {
    ending.abort(reason);
    socket.destroy();
  };
  socket.on('error', (error) => end(inWords(error)));

  const inbound = new Inbound(socket, { protocolVersion: options.protocolVersion ?? 4 }, receiver);
  inbound.on('error', (error) => end(inWords(error)));

  const client = new MqttClient(() => inbound, { ...options, reconnectPeriod: 0, resubscribe: false });
  const greeted = new Promise<IConnackPacket>((resolve) => client.once('connect', resolve));
  let closing =
    'The broker closed the connection at once. It may want TLS, a client certificate or another version of MQTT.';
  client.on('error', (error) => end(inWords(error)));
  client.on('disconnect', ({ reasonCode }) => end(farewell(reasonCode)));
  client.on('close', () => end(new Error(closing)));

  async function close(): Promise<void> {
    const limit = AbortSignal.any([ending.signal, AbortSignal.timeout(CLOSE_TIMEOUT_MS)]);
    await unlessAborted(inbound.drain(), limit).catch(() => {});
    if (!ending.signal.aborted) await tryFor(CLOSE_TIMEOUT_MS, client.endAsync());
    end(new Error('The connection to the broker was closed.'));
    client.end(true);
  }

  try {
    const greeting = await unlessAborted(greeted, AbortSignal.any([signal, ending.signal]));
    closing = farewell().message;
    return { client, greeting, ended: ending.signal, close };
  } catch (error) {
    socket.destroy();
    client.end(true);
    throw error;
  }
}
