import { z } from 'zod';
import {
  certificateSetting,
  privateKeySetting,
  SIGN_IN_SETTINGS,
} from '@/device-bridge/core/definition/identity-settings';
import { jsonSchemaOf } from '@/device-bridge/core/definition/json-schema';
import { setting, settingsSchemaOf, tab } from '@/device-bridge/core/definition/settings';
import type { BuiltInDefinition } from '@/model/devices/definition';
import { watchers } from '@/model/devices/watches';

export const MQTT_PAYLOAD_BYTES = 256 * 1024;

export type MqttQos = 0 | 1 | 2;

export type MqttWatch = { topics: string[]; qos: MqttQos; includeRetained: boolean };

const topic = z.string().meta({ title: 'Topic' });
const qos = z.literal([0, 1, 2]).meta({ title: 'QoS' });
const payload = z.string().meta({ title: 'Payload' });
const encoding = z.enum(['text', 'base64']).meta({ title: 'Encoding' });

const message = z.object({
  topic,
  payload,
  encoding,
  qos,
  retained: z.boolean().meta({ title: 'Retained' }),
  processIds: watchers(),
});
export type MqttMessage = z.infer<typeof message>;

export const mqttPublication = z.strictObject({
  topic,
  payload: payload.default(''),
  encoding: encoding.default('text'),
  qos: qos.default(1),
  retain: z.boolean().meta({ title: 'Retain' }).default(false),
});

const session = tab('Session', {
  ...SIGN_IN_SETTINGS,
  clientId: setting('Client id', z.string().max(200).default(''), {
    description:
      'The broker knows the session by it, so no other client may use it. Empty it to get a new one.',
  }),
  protocol: setting('MQTT version', z.enum(['5', '3.1.1']).default('5')),
  sessionHours: setting('Keep the session (hours)', z.int().min(0).max(8_760).default(168), {
    description: 'For so long an outage, the broker keeps messages of QoS 1 and 2. With 0 it keeps none.',
  }),
  keepaliveSeconds: setting('Keepalive (seconds)', z.int().min(1).max(3_600).default(30)),
});

const tls = tab('TLS', {
  useTls: setting('Use TLS', z.boolean().default(false), {
    description: 'Brokers take TLS on port 8883, so put that in the address.',
  }),
  tlsCaCertificate: certificateSetting(
    'CA certificate',
    "If your own authority signed the broker's certificate.",
  ),
  tlsClientCertificate: certificateSetting('Client certificate', 'If the broker asks for one.'),
  tlsClientKey: privateKeySetting("Client certificate's key"),
});

export const mqttSettings = session.and(tls);
export type MqttSettings = z.infer<typeof mqttSettings>;

export const mqttBroker: BuiltInDefinition = {
  name: 'mqtt-broker',
  displayName: 'MQTT broker',
  description: 'A broker such as Mosquitto, HiveMQ or EMQX, to take messages from and publish them to.',
  driver: 'mqtt',
  defaultPort: 1883,
  events: [
    {
      name: 'message',
      displayName: 'Message',
      description: 'A message came on a topic that a published MQTT trigger subscribes to.',
      payloadSchema: jsonSchemaOf(message, {
        topic: 'plant/line-1/state',
        payload: '{"running":true}',
        encoding: 'text',
        qos: 1,
        retained: false,
        processIds: [],
      }),
    },
  ],
  actions: [
    {
      name: 'publish',
      displayName: 'Publish',
      description: 'Publishes a message. With QoS 1 or 2, it answers once the broker has it.',
      requestSchema: jsonSchemaOf(mqttPublication),
      responseSchema: jsonSchemaOf(z.object({ topic, bytes: z.number() })),
    },
  ],
  settingsSchema: settingsSchemaOf(mqttSettings),
};
