import {
  certificateSetting,
  privateKeySetting,
  SIGN_IN_SETTINGS,
} from '@/device-bridge/core/definition/identity-settings';
import type { SettingField, SettingsSchema } from '@/model/devices/settings-schema';

/** The strongest first. */
export const CURRENT_POLICIES = ['Aes256_Sha256_RsaPss', 'Aes128_Sha256_RsaOaep', 'Basic256Sha256'] as const;
const DEPRECATED_POLICIES = ['Basic256', 'Basic128Rsa15'] as const;

export interface OpcuaSettings {
  endpointPath: string;
  securityMode: 'SignAndEncrypt' | 'Sign' | 'None';
  securityPolicy: 'strongest' | (typeof CURRENT_POLICIES | typeof DEPRECATED_POLICIES)[number];
  serverFingerprint: string;
  signIn: 'anonymous' | 'password' | 'certificate';
  username: string;
  password?: string;
  allowPlainPassword: boolean;
  userCertificate: string;
  userKey?: string;
  clientCertificate: string;
  clientKey?: string;
}

const connection: SettingField[] = [
  {
    type: 'text',
    key: 'endpointPath',
    label: 'Endpoint path',
    description: "What follows the port in the server's opc.tcp:// address, if anything does.",
    placeholder: '/OPCUA/Server',
    pattern: '^[^\\s]*$',
    maxLength: 500,
    default: '',
  },
  {
    type: 'select',
    key: 'securityMode',
    label: 'Security mode',
    options: [
      { value: 'SignAndEncrypt', label: 'Sign and encrypt' },
      { value: 'Sign', label: 'Sign' },
      { value: 'None', label: 'None' },
    ],
    default: 'SignAndEncrypt',
  },
  {
    type: 'select',
    key: 'securityPolicy',
    label: 'Security policy',
    options: [
      { value: 'strongest', label: 'The strongest that is offered' },
      ...CURRENT_POLICIES.map((value) => ({ value, label: value })),
      ...DEPRECATED_POLICIES.map((value) => ({ value, label: `${value} (deprecated)` })),
    ],
    default: 'strongest',
  },
  {
    type: 'text',
    key: 'serverFingerprint',
    label: 'Trusted server certificate (SHA-256)',
    description: "Until you give it, the device's status shows the fingerprint that the server presents.",
    pattern: '^\\s*(([0-9A-Fa-f]{2}[: ]?){32})?\\s*$',
    default: '',
  },
];

const signIn: SettingField[] = [
  {
    type: 'select',
    key: 'signIn',
    label: 'Sign in',
    options: [
      { value: 'anonymous', label: 'Anonymously' },
      { value: 'password', label: 'With a user name and password' },
      { value: 'certificate', label: "With a user's certificate" },
    ],
    default: 'anonymous',
  },
  ...SIGN_IN_SETTINGS,
  {
    type: 'toggle',
    key: 'allowPlainPassword',
    label: 'Allow the password to go unencrypted',
    description: 'Only for a server that takes it in no other way.',
    default: false,
  },
  certificateSetting('userCertificate', "User's certificate", 'In PEM.'),
  privateKeySetting('userKey', "User's key"),
];

const client: SettingField[] = [
  certificateSetting(
    'clientCertificate',
    'Client certificate',
    "Give this to the server's operator to trust. Empty it to get a new one, or paste your own with its key.",
  ),
  privateKeySetting('clientKey', "Client certificate's key"),
];

export const opcuaServerSettings: SettingsSchema = {
  tabs: [
    { label: 'Connection', elements: connection },
    { label: 'Sign-in', elements: signIn },
    { label: 'Client certificate', elements: client },
  ],
};
