import { z } from 'zod';
import { certificateSetting } from '@/device-bridge/core/definition/identity-settings';
import { setting, tab } from '@/device-bridge/core/definition/settings';
import { READER_SETTINGS } from '@/device-bridge/core/rfid/definition/reader';

export const FACTORY_PASSWORD = 'admin';

const text = z.string().max(1_000);

const connection = tab('Connection', {
  tlsFingerprint: READER_SETTINGS.tlsFingerprint.describe(
    "The device's status shows it. No password is sent to a reader with any other certificate.",
  ),
  username: setting(
    'User name',
    z
      .string()
      .max(200)
      .regex(/^[^:]+$/)
      .default('admin'),
  ),
  password: setting('Password', text.optional(), {
    control: 'password',
    description: `Without one, that of a new reader is tried: ${FACTORY_PASSWORD}.`,
  }),
  keepaliveSeconds: READER_SETTINGS.keepaliveSeconds,
});

const reports = tab('Tag Reports', {
  tagSource: setting('Tags come by', z.enum(['stream', 'mqtt']).default('stream'), {
    description: 'The stream needs no broker, but some releases of SmartReader never send anything on it.',
    options: { stream: "The reader's stream", mqtt: 'MQTT' },
  }),
  autoStart: READER_SETTINGS.autoStart.describe(
    'When this is off, actions or its own triggers start the reader.',
  ),
  tagEvents: READER_SETTINGS.tagEvents,
  reportIntervalMs: READER_SETTINGS.reportIntervalMs,
});

const mqtt = tab('MQTT', {
  mqttAddress: setting("Broker's address", z.string().max(300).default(''), {
    description: 'The broker that the reader publishes to. This tab applies only if tags come by MQTT.',
    placeholder: 'broker.example.com:1883',
  }),
  mqttTopic: setting('Topic', text.default(''), {
    description: "When empty, the one in the reader's own settings.",
  }),
  mqttUsername: setting("Broker's user name", text.default('')),
  mqttPassword: setting("Broker's password", text.optional(), { control: 'password' }),
  mqttProtocol: setting('MQTT version', z.enum(['5', '3.1.1']).default('5')),
  mqttUseTls: setting('Use TLS', z.boolean().default(false)),
  mqttCaCertificate: certificateSetting(
    'CA certificate',
    "In PEM, if your own authority signed the broker's certificate.",
  ),
});

/** How the bridge reaches the reader. What the reader itself is set to stays on the reader. */
export const smartReaderSettings = connection.and(reports).and(mqtt);
export type SmartReaderSettings = z.infer<typeof smartReaderSettings>;
