import { randomUUID } from 'node:crypto';
import { unlessAborted } from '@/lib/abort';
import type { ActionReply } from '@/model/device-services';
import type { BrokerAccount, BrokerClient, BrokerLine, Delivery } from '@/model/devices/broker';
import { ACTION_TIMEOUT_MS } from '@/model/devices/limits';
import { actionReply, unansweredReply } from '@/model/devices/messages';
import { routingKey } from '@/model/devices/routing-keys';
import { messageOf } from '@/model/errors';
import { Unreachable } from '../devices/transport';
import { readMessage } from './read-message';

const LEAVE_TIMEOUT_MS = 5_000;

interface Call {
  replyTo: string;
  answer(body: Uint8Array): void;
}

function tell(
  line: BrokerLine,
  account: BrokerAccount,
  topic: string,
  body: object,
  rest: { correlationId?: string | undefined; replyTo?: string; expiresInMs?: number } = {},
): Promise<void> {
  return line.publish({
    routingKey: routingKey(account, topic),
    inboxKey: account.inboxKey,
    body: JSON.stringify(body),
    expiresInMs: ACTION_TIMEOUT_MS,
    ...rest,
  });
}

/** Leaves a message for a party, and waits for nothing. While the broker is away it is lost. */
export function leave(
  client: BrokerClient,
  account: BrokerAccount,
  topic: string,
  body: object,
  correlationId?: string,
): void {
  client
    .line(AbortSignal.timeout(LEAVE_TIMEOUT_MS))
    .then((line) => tell(line, account, topic, body, { correlationId }))
    .catch(() => {});
}

/** Asks devices and sites over the broker, and hears their replies on a queue of this process's own. */
export class BrokerCalls {
  private readonly replyTopic = `replies.${randomUUID()}`;
  private readonly calls = new Map<string, Call>();
  private readonly hearing = new WeakMap<BrokerLine, Promise<void>>();

  constructor(private readonly client: BrokerClient) {}

  /** Sends it once at most, and waits until the signal aborts. Null is a site's "the device is offline". */
  async ask(
    account: BrokerAccount,
    topic: string,
    body: object,
    signal: AbortSignal,
  ): Promise<ActionReply | null> {
    const deadline = Date.now() + ACTION_TIMEOUT_MS;
    const line = await this.client.line(signal);
    const correlationId = randomUUID();
    const replyTo = routingKey(account, this.replyTopic);
    const { promise, resolve, reject } = Promise.withResolvers<Uint8Array>();
    this.calls.set(correlationId, { replyTo, answer: resolve });
    // It expires when we stop waiting, so a device that comes back later does not act on it.
    const expiresInMs = Math.max(1, deadline - Date.now());
    this.hear(line)
      .then(() => tell(line, account, topic, body, { correlationId, replyTo, expiresInMs }))
      .catch(reject);
    try {
      const reply = await unlessAborted(promise, AbortSignal.any([signal, line.lost]));
      return this.read(account, reply);
    } catch (error) {
      signal.throwIfAborted();
      throw new Unreachable(
        line.lost.aborted ? 'The broker went away before the device had answered.' : messageOf(error),
        true,
      );
    } finally {
      this.calls.delete(correlationId);
    }
  }

  private read({ kind }: BrokerAccount, body: Uint8Array): ActionReply | null {
    try {
      return readMessage(body, kind === 'site' ? actionReply.nullable() : actionReply);
    } catch (error) {
      return unansweredReply(`The device's reply cannot be read. ${messageOf(error)}`);
    }
  }

  private hear(line: BrokerLine): Promise<void> {
    const hearing = this.hearing.get(line) ?? line.overhear(`*.*.${this.replyTopic}`, this.take);
    this.hearing.set(line, hearing);
    return hearing;
  }

  private readonly take = ({ correlationId = '', routingKey: key, body }: Delivery): void => {
    const call = this.calls.get(correlationId);
    // The broker vouches for the key, so this is from the party that was asked.
    if (call?.replyTo === key) call.answer(body);
  };
}
