import { llrpReaderSettings } from '@/device-bridge/drivers/llrp/definition/settings';
import { fieldsOf, type SettingField, type SettingsSchema } from '@/model/devices/settings-schema';

export const FACTORY_PASSWORD = 'admin';

/** How the bridge reaches the reader. What the reader itself is set to stays on the reader. */
export interface SmartReaderSettings {
  username: string;
  password?: string;
  tlsFingerprint: string;
  keepaliveSeconds: number;
  tagSource: 'stream' | 'mqtt';
  autoStart: boolean;
  tagEvents: string[];
  reportIntervalMs: number;
  mqttAddress: string;
  mqttTopic: string;
  mqttUsername: string;
  mqttPassword?: string;
  mqttProtocol: '5' | '3.1.1';
  mqttUseTls: boolean;
  mqttCaCertificate: string;
}

function asForLlrp(key: string, wording: { label?: string; description?: string } = {}): SettingField {
  const field = fieldsOf(llrpReaderSettings).find((each) => each.key === key);
  if (!field) throw new Error(`The LLRP reader has no setting "${key}" to share.`);
  return { ...field, ...wording };
}

const connection: SettingField[] = [
  asForLlrp('tlsFingerprint', {
    description: "The device's status shows it. No password is sent to a reader with any other certificate.",
  }),
  { type: 'text', key: 'username', label: 'User name', pattern: '^[^:]+$', maxLength: 200, default: 'admin' },
  {
    type: 'password',
    key: 'password',
    label: 'Password',
    description: `Without one, that of a new reader is tried: ${FACTORY_PASSWORD}.`,
    maxLength: 1_000,
  },
  asForLlrp('keepaliveSeconds'),
];

const reports: SettingField[] = [
  {
    type: 'select',
    key: 'tagSource',
    label: 'Tags come by',
    description: 'The stream needs no broker, but some releases of SmartReader never send anything on it.',
    options: [
      { value: 'stream', label: "The reader's stream" },
      { value: 'mqtt', label: 'MQTT' },
    ],
    default: 'stream',
  },
  asForLlrp('autoStart', { description: 'When this is off, actions or its own triggers start the reader.' }),
  asForLlrp('tagEvents'),
  asForLlrp('reportIntervalMs'),
];

const mqtt: SettingField[] = [
  {
    type: 'text',
    key: 'mqttAddress',
    label: "Broker's address",
    description: 'The broker that the reader publishes to. This tab applies only if tags come by MQTT.',
    placeholder: 'broker.example.com:1883',
    maxLength: 300,
    default: '',
  },
  {
    type: 'text',
    key: 'mqttTopic',
    label: 'Topic',
    description: "When empty, the one in the reader's own settings.",
    maxLength: 1_000,
    default: '',
  },
  { type: 'text', key: 'mqttUsername', label: "Broker's user name", maxLength: 1_000, default: '' },
  { type: 'password', key: 'mqttPassword', label: "Broker's password", maxLength: 1_000 },
  {
    type: 'select',
    key: 'mqttProtocol',
    label: 'MQTT version',
    options: ['5', '3.1.1'].map((value) => ({ value, label: value })),
    default: '5',
  },
  { type: 'toggle', key: 'mqttUseTls', label: 'Use TLS', default: false },
  {
    type: 'textarea',
    key: 'mqttCaCertificate',
    label: 'CA certificate',
    description: "In PEM, if your own authority signed the broker's certificate.",
    placeholder: '-----BEGIN CERTIFICATE-----',
    rows: 4,
    default: '',
  },
];

export const smartReaderSettings: SettingsSchema = {
  tabs: [
    { label: 'Connection', elements: connection },
    { label: 'Tag Reports', elements: reports },
    { label: 'MQTT', elements: mqtt },
  ],
};
