import { connect } from 'amqplib';
import { persistently } from './persistently';
import type { Trial } from './plan';

/** Calls a trial's webhook until it is accepted, as a careful caller does. Gives what it was told. */
export function callWebhook(api, process, { label, size }: Trial, faults: string[]) {
  return persistently(async () => {
    const response = await api.post(process, { label, size }, { 'idempotency-key': label });
    const { status, headers } = response;
    const body = await response.json();
    if (headers.has('x-run-id')) return { runId: headers.get('x-run-id'), status, body };
    if (![429, 503].includes(status) || !headers.has('retry-after'))
      faults.push(`${label} was turned away with ${status}, and not told when to try again: ${body.detail}`);
    throw new Error(body.detail);
  });
}

/** An AMQP device that sends each event again until the broker has confirmed it. */
export function openSensor({ url, exchange, routingKeyPrefix }) {
  let line: Promise<{ connection; channel }> | undefined;

  async function open() {
    const connection = await connect(url, { timeout: 10_000 });
    const forget = () => {
      line = undefined;
    };
    connection.on('error', () => {}).on('close', forget);
    const channel = await connection.createConfirmChannel();
    channel.on('error', () => connection.close().catch(() => {}));
    return { connection, channel };
  }

  return {
    send: ({ kind, label, size }: Trial) =>
      persistently(async () => {
        line ??= open().catch((error) => {
          line = undefined;
          throw error;
        });
        const { channel } = await line;
        const body = Buffer.from(JSON.stringify({ id: label, payload: { label, size } }));
        await new Promise((resolve, reject) =>
          channel.publish(
            exchange,
            `${routingKeyPrefix}.events.${kind}`,
            body,
            { persistent: true },
            (error) => (error ? reject(error) : resolve()),
          ),
        );
      }),
    [Symbol.asyncDispose]: async () => line?.then(({ connection }) => connection.close()).catch(() => {}),
  };
}
