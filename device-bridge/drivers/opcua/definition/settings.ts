import { z } from 'zod';
import {
  certificateSetting,
  privateKeySetting,
  SIGN_IN_SETTINGS,
} from '@/device-bridge/core/definition/identity-settings';
import { setting, tab } from '@/device-bridge/core/definition/settings';

/** The strongest first. */
export const CURRENT_POLICIES = ['Aes256_Sha256_RsaPss', 'Aes128_Sha256_RsaOaep', 'Basic256Sha256'] as const;
const DEPRECATED_POLICIES = ['Basic256', 'Basic128Rsa15'] as const;

const connection = tab('Connection', {
  endpointPath: setting(
    'Endpoint path',
    z
      .string()
      .max(500)
      .regex(/^[^\s]*$/)
      .default(''),
    {
      description: "What follows the port in the server's opc.tcp:// address, if anything does.",
      placeholder: '/OPCUA/Server',
    },
  ),
  securityMode: setting(
    'Security mode',
    z.enum(['SignAndEncrypt', 'Sign', 'None']).default('SignAndEncrypt'),
    {
      options: { SignAndEncrypt: 'Sign and encrypt' },
    },
  ),
  securityPolicy: setting(
    'Security policy',
    z.enum(['strongest', ...CURRENT_POLICIES, ...DEPRECATED_POLICIES]).default('strongest'),
    {
      options: {
        strongest: 'The strongest that is offered',
        ...Object.fromEntries(DEPRECATED_POLICIES.map((value) => [value, `${value} (deprecated)`])),
      },
    },
  ),
  serverFingerprint: setting(
    'Trusted server certificate (SHA-256)',
    z
      .string()
      .regex(/^\s*(([0-9A-Fa-f]{2}[: ]?){32})?\s*$/)
      .default(''),
    {
      description: "Until you give it, the device's status shows the fingerprint that the server presents.",
    },
  ),
});

const signIn = tab('Sign-in', {
  signIn: setting('Sign in', z.enum(['anonymous', 'password', 'certificate']).default('anonymous'), {
    options: {
      anonymous: 'Anonymously',
      password: 'With a user name and password',
      certificate: "With a user's certificate",
    },
  }),
  ...SIGN_IN_SETTINGS,
  allowPlainPassword: setting('Allow the password to go unencrypted', z.boolean().default(false), {
    description: 'Only for a server that takes it in no other way.',
  }),
  userCertificate: certificateSetting("User's certificate", 'In PEM.'),
  userKey: privateKeySetting("User's key"),
});

const client = tab('Client certificate', {
  clientCertificate: certificateSetting(
    'Client certificate',
    "Give this to the server's operator to trust. Empty it to get a new one, or paste your own with its key.",
  ),
  clientKey: privateKeySetting("Client certificate's key"),
});

export const opcuaSettings = connection.and(signIn).and(client);
export type OpcuaSettings = z.infer<typeof opcuaSettings>;
