import { once } from 'node:events';
import { connect } from 'amqplib';
import { onTestFinished } from 'vitest';

export const SCALE = {
  name: 'scale',
  events: [
    {
      name: 'weighed',
      payloadSchema: { type: 'object', required: ['kg'], properties: { kg: { type: 'number' } } },
    },
  ],
  actions: [{ name: 'tare' }],
  settingsSchema: {
    tabs: [{ label: 'Main', elements: [{ type: 'text', key: 'unit', label: 'Unit', default: 'kg' }] }],
  },
};

/** A device as docs/operate/bridge.md tells its maker to write it. `answer` gives its reply to an action or to settings. */
export async function connectDevice(
  { url, exchange, queue, routingKeyPrefix },
  answer = () => ({ success: true }),
) {
  const connection = await connect(url);
  connection.on('error', () => {});
  onTestFinished(() => connection.close().catch(() => {}));
  const closed = new Promise((resolve) => connection.on('close', resolve));
  const channel = await connection.createConfirmChannel();
  const toBytes = (body) =>
    body.constructor === Object ? Buffer.from(JSON.stringify(body)) : Buffer.from(body);
  const inbox = [];
  await channel.consume(
    queue,
    (message) => {
      if (!message) return;
      const { replyTo, correlationId, headers } = message.properties;
      const body = JSON.parse(message.content.toString());
      inbox.push({ ...message.fields, correlationId, headers, body });
      if (replyTo) channel.publish(exchange, replyTo, toBytes(answer(body)), { correlationId });
    },
    { noAck: true },
  );
  return {
    inbox,
    closed,
    close: () => connection.close(),
    publish(topic, body, options = {}) {
      channel.publish(exchange, `${routingKeyPrefix}.${topic}`, toBytes(body), {
        persistent: true,
        ...options,
      });
      return channel.waitForConfirms();
    },
    /** Why the broker closes a channel on which this is tried. */
    async refusalOf(attempt) {
      const own = await connection.createConfirmChannel();
      const refused = once(own, 'error').then(([error]) => error.message);
      const allowed = Promise.try(attempt, own).then(() => own.waitForConfirms());
      return Promise.race([
        refused,
        allowed.then(
          () => 'allowed',
          () => refused,
        ),
      ]);
    },
  };
}
