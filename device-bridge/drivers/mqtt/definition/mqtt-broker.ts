import { z } from 'zod';
import {
  certificateSetting,
  privateKeySetting,
  SIGN_IN_SETTINGS,
} from '@/device-bridge/core/definition/identity-settings';
import { jsonSchemaOf } from '@/device-bridge/core/definition/json-schema';
import type { BuiltInDefinition } from '@/model/devices/definition';
import type { SettingField } from '@/model/devices/settings-schema';
import { watchers } from '@/model/devices/watches';

export const MQTT_PAYLOAD_BYTES = 256 * 1024;

export type MqttQos = 0 | 1 | 2;

export type MqttWatch = { topics: string[]; qos: MqttQos; includeRetained: boolean };

export interface MqttSettings {
  username: string;
  password?: string;
  clientId: string;
  protocol: '5' | '3.1.1';
  sessionHours: number;
  keepaliveSeconds: number;
  useTls: boolean;
  tlsCaCertificate: string;
  tlsClientCertificate: string;
  tlsClientKey?: string;
}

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

const session: SettingField[] = [
  ...SIGN_IN_SETTINGS,
  {
    type: 'text',
    key: 'clientId',
    label: 'Client id',
    description:
      'The broker knows the session by it, so no other client may use it. Empty it to get a new one.',
    maxLength: 200,
    default: '',
  },
  {
    type: 'select',
    key: 'protocol',
    label: 'MQTT version',
    options: [
      { value: '5', label: '5' },
      { value: '3.1.1', label: '3.1.1' },
    ],
    default: '5',
  },
  {
    type: 'number',
    key: 'sessionHours',
    label: 'Keep the session (hours)',
    description: 'For so long an outage, the broker keeps messages of QoS 1 and 2. With 0 it keeps none.',
    min: 0,
    max: 8_760,
    step: 1,
    default: 168,
  },
  {
    type: 'number',
    key: 'keepaliveSeconds',
    label: 'Keepalive (seconds)',
    min: 1,
    max: 3_600,
    step: 1,
    default: 30,
  },
];

const tls: SettingField[] = [
  {
    type: 'toggle',
    key: 'useTls',
    label: 'Use TLS',
    description: 'Brokers take TLS on port 8883, so put that in the address.',
    default: false,
  },
  certificateSetting(
    'tlsCaCertificate',
    'CA certificate',
    "If your own authority signed the broker's certificate.",
  ),
  certificateSetting('tlsClientCertificate', 'Client certificate', 'If the broker asks for one.'),
  privateKeySetting('tlsClientKey', "Client certificate's key"),
];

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
  settingsSchema: {
    tabs: [
      { label: 'Session', elements: session },
      { label: 'TLS', elements: tls },
    ],
  },
};
