import { ValueError } from '@/expression/syntax/errors';
import { maskFields } from '@/lib/redaction/credentials';
import { StepError } from '@/model/errors';
import type { Evaluator } from '@/model/evaluator';
import { asStoredText, fillJson, fillTexts } from '@/nodes/kit/config-values';
import { viaConnector } from '@/nodes/kit/connections/connector';
import { inField } from '@/nodes/kit/in-field';
import { defineSender } from '@/nodes/kit/sender';
import { amqp } from './connector';
import { amqpPublishNode } from './publish';

const MAX_NAME_BYTES = 255;

function fillShortText(field: string, template: string, evaluate: Evaluator): string {
  return inField(field, () => {
    const text = evaluate.text(template);
    if (Buffer.byteLength(text) > MAX_NAME_BYTES)
      throw new ValueError(`AMQP allows ${MAX_NAME_BYTES} bytes at most.`);
    return text;
  });
}

export const amqpPublishRunner = defineSender(amqpPublishNode, {
  request: ({ config, evaluate, stepKey }) => ({
    exchange: fillShortText('exchange', config.exchange, evaluate),
    routingKey: fillShortText('routingKey', config.routingKey, evaluate),
    messageId: stepKey,
    headers: fillTexts('headers', config.headers, evaluate),
    body: fillJson('body', config.body, evaluate),
  }),
  record: (request) => ({ ...request, headers: maskFields(request.headers) }),
  async send({ exchange, routingKey, messageId, headers, body }, context) {
    const properties = {
      messageId,
      headers,
      contentType: typeof body === 'string' ? 'text/plain' : 'application/json',
      persistent: true,
      mandatory: context.config.mustReachQueue,
    };

    await viaConnector(context, amqp, async (session) => {
      const { channel } = session;
      // A broker sends a message back before it confirms it.
      const returned: unknown[] = [];
      channel.on('return', (message) => returned.push(message));
      await new Promise((resolve, reject) =>
        channel.publish(exchange, routingKey, Buffer.from(asStoredText(body)), properties, (error) =>
          error ? reject(session.fault ?? error) : resolve(undefined),
        ),
      ).finally(() => channel.removeAllListeners('return'));
      if (returned.length === 0) return;
      const reason = exchange
        ? `No queue is bound to "${exchange}" for "${routingKey}"`
        : `There is no queue "${routingKey}"`;
      throw new StepError('AMQP', `${reason}, so the message went nowhere.`);
    });
    return { output: { exchange, routingKey, messageId } };
  },
});
