import { mqttBroker } from '@/device-bridge/drivers/mqtt/definition/mqtt-broker';
import { topicFault } from '@/device-bridge/drivers/mqtt/definition/topics';
import { ValueError } from '@/expression/syntax/errors';
import { describe, isListOrObject } from '@/lib/json';
import type { Evaluator } from '@/model/evaluator';
import { askDevice, deviceRequest } from '@/nodes/core/devices/ask-device';
import { asStoredText, fillJson } from '@/nodes/kit/config-values';
import { inField } from '@/nodes/kit/in-field';
import { defineSender } from '@/nodes/kit/sender';
import { EVERY_SLOT, withSlots } from '@/nodes/kit/value-slots';
import { mqttPublishNode } from './publish';

/** A value cannot add a level or a wildcard, nor begin the topic with `$`, which would address the broker itself. */
function fillTopic(source: string, evaluate: Evaluator): string {
  if (source.includes('\0')) throw new ValueError('A topic cannot hold control characters.');
  const template = withSlots(source.trim());
  const text = template.text(evaluate);
  const topic = text.replace(EVERY_SLOT, (slot, index: string, offset: number) => {
    const value = template.value(Number(index), evaluate);
    const part = value === null || isListOrObject(value) ? '' : String(value);
    const addsLevel = slot !== text && part.includes('/');
    if (part === '' || addsLevel || /[+#]/.test(part) || (offset === 0 && part.startsWith('$')))
      throw new ValueError(
        `${describe(value)} cannot go into a topic: it must be text or a number, with no /, + or #, and no $ at the start.`,
      );
    return part;
  });
  const fault = topicFault(topic);
  if (fault) throw new ValueError(`A topic ${fault}.`);
  return topic;
}

export const mqttPublishRunner = defineSender(mqttPublishNode, {
  request(step) {
    const { config, evaluate } = step;
    const { format, qos, retain } = config;
    const topic = inField('topic', () => fillTopic(config.topic, evaluate));
    const value = fillJson('payload', config.payload, evaluate);
    const payload = format === 'json' ? JSON.stringify(value) : asStoredText(value);
    const encoding = format === 'bytes' ? 'base64' : 'text';
    return deviceRequest(step, 'publish', { topic, payload, encoding, qos, retain });
  },
  send: async (request, step) => ({ output: await askDevice(step, mqttBroker, request) }),
});
