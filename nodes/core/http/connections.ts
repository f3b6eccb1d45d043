import { z } from 'zod';
import { toBase64 } from '@/lib/redaction/spellings';
import type { ConnectionField, ConnectionType, FieldsOf } from '@/model/connection-type';
import { headerValue, password, pemText, trimmedText } from '@/nodes/kit/connections/server-fields';
import { allowedHosts, allowedHostsField, hostsInBrief, onAllowedHost, webAddress } from './allowed-hosts';

const destination = {
  allowedHosts: allowedHosts(),
  testUrl: webAddress().optional(),
  caCertificate: pemText('CERTIFICATE').optional(),
};

const destinationForm: {
  allowedHosts: ConnectionField<string[]>;
  testUrl: ConnectionField<string | undefined>;
  caCertificate: ConnectionField<string | undefined>;
} = {
  allowedHosts: allowedHostsField,
  testUrl: {
    label: 'Test URL',
    placeholder: 'https://api.example.com/me',
    hint: 'An address that answers a GET only when the secret is right.',
    keepsSecrets: () => true,
  },
  caCertificate: {
    label: 'Private CA',
    control: 'multiline',
    advanced: true,
    hint: "The certificate that signed the server's, in PEM, if no public authority did.",
  },
};

function defineHttpConnection<Fields extends { allowedHosts: string[]; testUrl?: string | undefined }>(
  type: Omit<ConnectionType<Fields>, 'summary'>,
): ConnectionType<Fields> {
  return { ...type, schema: type.schema.superRefine(onAllowedHost('testUrl')), summary: hostsInBrief };
}

const bearerConnection = defineHttpConnection({
  type: 'http.bearer',
  title: 'HTTP bearer token',
  description: 'Sends a token in the Authorization header, after the word Bearer.',
  schema: z.strictObject({
    token: headerValue().overwrite((given) => given.replace(/^bearer +/i, '')),
    ...destination,
  }),
  form: { token: { label: 'Token', secret: true }, ...destinationForm },
});

const headerConnection = defineHttpConnection({
  type: 'http.header',
  title: 'HTTP header',
  description: 'Sends a key in a header of your choice.',
  schema: z.strictObject({
    header: trimmedText()
      .regex(/^[\w!#$%&'*+.^`|~-]+$/, 'must be a header name, such as X-API-Key')
      .refine((name) => !/^(host|content-length|transfer-encoding|connection)$/i.test(name), {
        error: 'must not be one that HTTP itself sets',
      }),
    value: headerValue(),
    ...destination,
  }),
  form: {
    header: { label: 'Header', placeholder: 'X-API-Key' },
    value: { label: 'Value', secret: true },
    ...destinationForm,
  },
  // Of a value such as "Token abc", a server may repeat the last word alone.
  derivedSecrets: ({ value }) => value.split(' ').slice(-1),
});

const queryConnection = defineHttpConnection({
  type: 'http.query',
  title: 'HTTP query parameter',
  description: "Adds a key to the URL's query.",
  schema: z.strictObject({ parameter: trimmedText(), value: trimmedText(), ...destination }),
  form: {
    parameter: { label: 'Parameter', placeholder: 'api_key' },
    value: { label: 'Value', secret: true },
    ...destinationForm,
  },
});

export function basicCredentials({ username, password }: { username: string; password: string }): string {
  return toBase64(`${username}:${password}`);
}

const basicConnection = defineHttpConnection({
  type: 'http.basic',
  title: 'HTTP basic',
  description: 'Sends a user name and password by basic authentication.',
  schema: z.strictObject({
    username: trimmedText().regex(/^[^:]*$/, 'must not hold a colon'),
    password: password(),
    ...destination,
  }),
  form: {
    username: { label: 'User name' },
    password: { label: 'Password', secret: true },
    ...destinationForm,
  },
  derivedSecrets: (fields) => [basicCredentials(fields)],
});

const oauthConnection = defineHttpConnection({
  type: 'http.oauth2',
  title: 'HTTP OAuth2 client credentials',
  description: 'Trades a client id and secret for a token, and sends that as a bearer token.',
  schema: z.strictObject({
    tokenUrl: webAddress(),
    clientId: trimmedText(),
    clientSecret: trimmedText(),
    scope: trimmedText().optional(),
    clientAuthentication: z.enum(['body', 'basic']).default('body'),
    audience: trimmedText().optional(),
    ...destination,
  }),
  form: {
    tokenUrl: { label: 'Token URL', placeholder: 'https://login.example.com/oauth2/token' },
    clientId: { label: 'Client ID', keepsSecrets: () => true },
    clientSecret: { label: 'Client secret', secret: true },
    scope: { label: 'Scope', hint: 'Several are parted by spaces.' },
    clientAuthentication: {
      label: 'Send the client secret',
      control: 'select',
      options: { body: 'In the body', basic: 'By basic authentication' },
      keepsSecrets: () => true,
    },
    audience: { label: 'Audience', advanced: true },
    ...destinationForm,
  },
  derivedSecrets: ({ clientId, clientSecret }) => [
    basicCredentials({ username: clientId, password: clientSecret }),
  ],
});

const certificateConnection = defineHttpConnection({
  type: 'http.certificate',
  title: 'HTTP client certificate',
  description: 'Shows a certificate to the server, as in mutual TLS.',
  schema: z.strictObject({
    certificate: pemText('CERTIFICATE'),
    privateKey: pemText('PRIVATE KEY'),
    passphrase: password().optional(),
    ...destination,
  }),
  form: {
    certificate: {
      label: 'Certificate',
      control: 'multiline',
      hint: 'In PEM, with any intermediates after it.',
    },
    privateKey: { label: 'Private key', control: 'multiline', secret: true },
    passphrase: { label: 'Passphrase', secret: true, hint: 'If the key is encrypted.' },
    ...destinationForm,
  },
});

const privateCaConnection = defineHttpConnection({
  type: 'http.ca',
  title: 'HTTP private CA',
  description: 'Trusts your own certificate authority, for a server that needs no credentials.',
  schema: z.strictObject({
    caCertificate: pemText('CERTIFICATE'),
    allowedHosts: destination.allowedHosts,
    testUrl: destination.testUrl,
  }),
  form: {
    caCertificate: {
      label: 'Private CA',
      control: 'multiline',
      hint: "The certificate that signed the server's, in PEM.",
    },
    allowedHosts: { ...allowedHostsField, hint: 'It is trusted for these alone. One a line.' },
    testUrl: { ...destinationForm.testUrl, hint: 'An address that answers a GET.' },
  },
});

export const HTTP_CONNECTIONS = [
  bearerConnection,
  headerConnection,
  queryConnection,
  basicConnection,
  oauthConnection,
  certificateConnection,
  privateCaConnection,
];

export type OAuthFields = FieldsOf<typeof oauthConnection>;

export type HttpFields = FieldsOf<(typeof HTTP_CONNECTIONS)[number]>;
