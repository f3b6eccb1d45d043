import { EventEmitter, once } from 'node:events';
import { tryFor, unlessAborted } from '@/lib/abort';
import type { BrokerClient, BrokerLine } from '@/model/devices/broker';
import { messageOf } from '@/model/errors';
import { networkFailure } from '@/model/network-faults';
import { backOff } from '../core/backoff';
import { openLine } from './line';

const CONNECT_TIMEOUT_MS = 10_000;
const CLOSE_TIMEOUT_MS = 2_000;
const MAX_PAUSE_MS = 3_000;
// A link that dies without a word is noticed after two of these.
const HEARTBEAT_SECONDS = '10';

/**
 * Uses amqplib, which hands a message's body over as it came. A client that parses JSON for us would round
 * the 19-digit ids in it.
 */
export class RabbitClient implements BrokerClient {
  fault: string | undefined;
  private readonly closing = new AbortController();
  private readonly events = new EventEmitter().setMaxListeners(0);
  private current: BrokerLine | undefined;
  private running: Promise<void> | undefined;

  constructor(private readonly url: string) {}

  async line(signal: AbortSignal): Promise<BrokerLine> {
    this.running ??= this.keepConnected();
    while (!this.current) await once(this.events, 'line', { signal });
    return this.current;
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.running;
  }

  private async keepConnected(): Promise<void> {
    const { signal } = this.closing;
    for (let failures = 0; !signal.aborted; failures += 1) {
      try {
        await this.holdLine();
        failures = 0;
      } catch (error) {
        this.fault = this.explain(error);
      }
      await backOff(failures, MAX_PAUSE_MS, signal);
    }
  }

  /** Ends when the connection has. */
  private async holdLine(): Promise<void> {
    const { connect } = await import('amqplib');
    const url = new URL(this.url);
    if (!url.searchParams.has('heartbeat')) url.searchParams.set('heartbeat', HEARTBEAT_SECONDS);
    const socket = new AbortController();
    const lost = new AbortController();
    const lose = (): void => {
      if (lost.signal.aborted) return;
      this.current = undefined;
      this.fault = 'The connection to the broker was lost.';
      lost.abort(new Error(this.fault));
    };
    this.closing.signal.addEventListener('abort', lose);
    try {
      const options = { noDelay: true, timeout: CONNECT_TIMEOUT_MS, signal: socket.signal };
      const connection = await unlessAborted(connect(url.href, options), this.closing.signal);
      connection.on('error', lose).on('close', lose);
      const line = await unlessAborted(openLine(connection, lost.signal, lose), lost.signal);
      this.current = line;
      this.fault = undefined;
      this.events.emit('line');
      await once(lost.signal, 'abort');
      await tryFor(CLOSE_TIMEOUT_MS, connection.close());
    } finally {
      this.closing.signal.removeEventListener('abort', lose);
      socket.abort();
    }
  }

  private explain(error: unknown): string {
    const { host } = new URL(this.url);
    return /ACCESS.REFUSED|NOT.ALLOWED|ConnectionOpenOk/.test(messageOf(error))
      ? `The broker at ${host} refused the credentials, which may have been revoked.`
      : networkFailure(`reach the broker at ${host}`, error).message;
  }
}
