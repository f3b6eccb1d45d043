import type { MessageToProduce } from '@platformatic/kafka';
import { ValueError } from '@/expression/syntax/errors';
import { inBatches } from '@/lib/batches';
import { describe, type Json } from '@/lib/json';
import { readNumber } from '@/lib/long-number';
import { maskFields } from '@/lib/redaction/credentials';
import type { ConfigOf } from '@/model/node-definition';
import type { RequestContext } from '@/model/node-runner';
import { asStoredText, fillJson, fillName, fillTexts } from '@/nodes/kit/config-values';
import { viaConnector } from '@/nodes/kit/connections/connector';
import { inField } from '@/nodes/kit/in-field';
import { defineSender } from '@/nodes/kit/sender';
import { kafka } from './connector';
import { kafkaPublishNode } from './publish';

type Context = RequestContext<ConfigOf<typeof kafkaPublishNode>>;
type Message = { key: string | null; value: Json; headers: Record<string, string> };

/** Well under the megabyte that a broker takes at once, unless it is set up otherwise. */
const BATCH_BYTES = 500_000;

function itemsOf({ config: { items }, input, evaluate }: Context): Json[] {
  if (items === undefined) return [input];
  return inField('items', () => {
    const list = evaluate.value(items);
    if (!Array.isArray(list)) throw new ValueError(`It must be a list, not ${describe(list)}.`);
    return list;
  });
}

function messageOf(context: Context, item: Json, index: number): Message {
  const { key: keyTemplate, value: valueTemplate, headers: headerTemplates } = context.config;
  const evaluate = context.evaluate.withInput(item);
  const key = keyTemplate && inField('key', () => evaluate.text(keyTemplate), index);
  const value = fillJson('value', valueTemplate, evaluate);
  const headers = {
    'idempotency-key': `${context.stepKey}-${index}`,
    ...fillTexts('headers', headerTemplates, evaluate),
  };
  return { key: key || null, value, headers };
}

function encoded(topic: string, { key, value, headers }: Message): MessageToProduce {
  return {
    topic,
    key: key ? Buffer.from(key) : undefined,
    value: value === null ? undefined : Buffer.from(asStoredText(value)),
    headers: new Map(Object.entries(headers).map(([name, text]) => [Buffer.from(name), Buffer.from(text)])),
  };
}

function sizeOf({ key, value, headers }: MessageToProduce): number {
  const parts = [key, value, ...[...(headers as Map<Buffer, Buffer>)].flat()];
  return parts.reduce((sum, part) => sum + (part?.length ?? 0), 0);
}

export const kafkaPublishRunner = defineSender(kafkaPublishNode, {
  request: (context) => ({
    topic: fillName('topic', context.config.topic, context.evaluate),
    messages: itemsOf(context).map((item, index) => messageOf(context, item, index)),
  }),
  record: ({ topic, messages }) => ({
    topic,
    messages: messages.map((message) => ({ ...message, headers: maskFields(message.headers) })),
  }),
  async send({ topic, messages }, context) {
    const firstOffsets = new Map<number, Json>();
    await viaConnector(context, kafka, async (producer) => {
      const all = messages.map((message) => encoded(topic, message));
      for (const batch of inBatches(all, { maxSize: BATCH_BYTES, sizeOf })) {
        // A cluster that is away, or a leader that has moved, must be found so before anything counts as sent.
        await producer.metadata({ topics: [topic], forceUpdate: true });
        context.markSent();
        const { offsets = [] } = await producer.send({ messages: batch, acks: -1 });
        for (const { partition, offset } of offsets)
          if (!firstOffsets.has(partition)) firstOffsets.set(partition, readNumber(String(offset)));
      }
    });
    const offsets = [...firstOffsets]
      .sort(([a], [b]) => a - b)
      .map(([partition, offset]) => ({ partition, offset }));
    return { output: { topic, count: messages.length, offsets } };
  },
});
