import { randomUUID } from 'node:crypto';
import type { ChannelModel, ConfirmChannel, ConsumeMessage } from 'amqplib';
import type { BrokerLine, Delivery, Publication, Subscription } from '@/model/devices/broker';
import { EXCHANGE } from '@/model/devices/routing-keys';

// Also the most messages that share one commit.
const PREFETCH = 100;

function ignore(): void {}

function toDelivery({ fields, properties, content }: ConsumeMessage, acknowledge: () => void): Delivery {
  return {
    routingKey: fields.routingKey,
    body: content,
    messageId: properties.messageId || undefined,
    correlationId: properties.correlationId || undefined,
    replyTo: properties.replyTo || undefined,
    redelivered: fields.redelivered,
    acknowledge,
  };
}

function publisherOn(channel: ConfirmChannel): (publication: Publication) => Promise<void> {
  // The broker returns a message that no queue took, and then confirms it like any other.
  const returned = new Set<string>();
  channel.on('return', ({ properties }) => returned.add(properties.messageId));

  return ({ routingKey, body, inboxKey, correlationId, replyTo, expiresInMs }) =>
    new Promise((resolve, reject) => {
      const messageId = randomUUID();
      const options = {
        messageId,
        mandatory: true,
        contentType: 'application/json',
        ...(expiresInMs === undefined ? { persistent: true } : { expiration: Math.ceil(expiresInMs) }),
        // The broker strips this header, so the receiver does not learn the key either.
        ...(inboxKey && { BCC: inboxKey }),
        ...(correlationId && { correlationId }),
        ...(replyTo && { replyTo }),
      };
      channel.publish(EXCHANGE, routingKey, Buffer.from(body), options, (error) => {
        if (returned.delete(messageId)) reject(new Error('The broker has no queue for the message.'));
        else if (error) reject(new Error('The broker did not take the message.'));
        else resolve();
      });
    });
}

async function consume(
  connection: ChannelModel,
  queue: string,
  onDelivery: (delivery: Delivery) => void,
): Promise<Subscription> {
  const channel = await connection.createChannel();
  const ending = new AbortController();
  channel.on('error', (error) => ending.abort(error));
  channel.on('close', () => ending.abort(new Error('The connection to the broker was lost.')));
  const cancel = (): Promise<void> => {
    ending.abort(new Error(`The queue ${queue} is read no longer.`));
    return channel.close().catch(ignore);
  };
  const acknowledge = (message: ConsumeMessage): void => {
    try {
      channel.ack(message);
    } catch {
      // The channel is closing, so the message will come again.
    }
  };
  await channel.prefetch(PREFETCH);
  await channel.consume(
    queue,
    (message) => (message ? onDelivery(toDelivery(message, () => acknowledge(message))) : void cancel()),
    { exclusive: true },
  );
  return { ended: ending.signal, cancel };
}

/** `lose` is called when the channel that all publishing shares can no longer be used. */
export async function openLine(
  connection: ChannelModel,
  lost: AbortSignal,
  lose: () => void,
): Promise<BrokerLine> {
  const channel = await connection.createConfirmChannel();
  channel.on('error', lose);
  return {
    lost,
    publish: publisherOn(channel),
    consume: (queue, onDelivery) => consume(connection, queue, onDelivery),
    async overhear(pattern, onDelivery) {
      await channel.assertExchange(EXCHANGE, 'topic', { durable: true });
      const { queue } = await channel.assertQueue('', { exclusive: true, durable: false });
      await channel.bindQueue(queue, EXCHANGE, pattern);
      await channel.consume(
        queue,
        (message) => (message ? onDelivery(toDelivery(message, ignore)) : lose()),
        { noAck: true },
      );
    },
  };
}
