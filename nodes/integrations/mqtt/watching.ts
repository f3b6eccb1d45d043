import {
  type MqttMessage,
  type MqttQos,
  type MqttWatch,
  mqttBroker,
} from '@/device-bridge/drivers/mqtt/definition/mqtt-broker';
import { decodeText } from '@/formats/decode-text';
import { parseJson } from '@/formats/parse-json';
import { describe, type Json } from '@/lib/json';
import { Refusal } from '@/model/errors';
import { defineWatching, type WatchingTrigger } from '@/nodes/core/devices/of-definition';
import { mqttTrigger } from './trigger';

type Format = 'json' | 'text' | 'bytes';

function readAs(
  format: Format,
  { topic, payload, encoding }: MqttMessage,
): { payload: Json; format: Format } {
  const bytes = Buffer.from(payload, encoding === 'text' ? 'utf8' : 'base64');
  if (format === 'bytes') return { payload: bytes.toString('base64'), format };
  const subject = `The message on ${describe(topic)}`;
  const text = decodeText(bytes, subject);
  if (format === 'text') return { payload: text, format };
  // An empty message is how a retained one is cleared.
  return { payload: text.trim() === '' ? null : parseJson(text, subject), format };
}

function readAsFits(message: MqttMessage): ReturnType<typeof readAs> {
  try {
    return readAs('json', message);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return readAs(message.encoding === 'text' ? 'text' : 'bytes', message);
  }
}

export const mqttWatching: WatchingTrigger = defineWatching({
  node: mqttTrigger,
  definition: mqttBroker,
  event: 'message',
  watchOf: ({ topics, qos, includeRetained }): MqttWatch => ({
    topics,
    qos: qos as MqttQos,
    includeRetained,
  }),
  inputOf({ format }, event) {
    const message = event as MqttMessage;
    const { processIds: _ids, encoding: _encoding, ...rest } = message;
    return { ...rest, ...(format === 'auto' ? readAsFits(message) : readAs(format, message)) };
  },
});
