import { z } from 'zod';
import { type ConnectionField, defineConnectionType, type FieldsOf } from '@/model/connection-type';
import { toBase64 } from '@/model/redaction/spellings';
import { allowedHosts, isAmongHosts } from './allowed-hosts';

const LONGEST_VALUE = 8_000;

function text(): z.ZodString {
  return z.string().min(1).max(LONGEST_VALUE);
}

/** Trimmed, since a pasted token often brings a line end along. */
function token(): z.ZodString {
  return z.string().trim().min(1).max(LONGEST_VALUE);
}

function headerValue(): z.ZodString {
  return token().regex(/^[\x20-\x7e]*$/, 'must be one line of ASCII characters');
}

const destination = { allowedHosts: allowedHosts(), testUrl: token().optional() };
type Destination = z.infer<z.ZodObject<typeof destination>>;

function checkTestUrl({ allowedHosts: hosts, testUrl }: Destination, context: z.RefinementCtx): void {
  if (testUrl === undefined) return;
  const refuse = (message: string): void => context.addIssue({ code: 'custom', path: ['testUrl'], message });
  const url = /^https?:\/\//i.test(testUrl) ? URL.parse(testUrl) : null;
  if (!url) refuse('must begin with https:// or http://');
  else if (url.username || url.password) refuse('must not hold a user name or password');
  else if (!isAmongHosts(url, hosts)) refuse(`must be on an allowed host; add ${url.origin} to them`);
}

const destinationForm: {
  allowedHosts: ConnectionField<string[]>;
  testUrl: ConnectionField<string | undefined>;
} = {
  allowedHosts: {
    label: 'Allowed hosts',
    control: 'lines',
    placeholder: 'api.example.com',
    hint: 'The secret is sent nowhere else. One a line; write http:// before a host that has no HTTPS.',
    keepsSecrets: (before, after) => after.every((host) => before.includes(host)),
  },
  testUrl: {
    label: 'Test URL',
    placeholder: 'https://api.example.com/me',
    hint: 'An address that answers a GET only when the secret is right.',
    keepsSecrets: () => true,
  },
};

function summary({ allowedHosts: hosts }: Destination): string {
  return hosts.map((host) => host.replace('https://', '')).join(', ');
}

export const bearerConnection = defineConnectionType({
  type: 'http.bearer',
  title: 'HTTP bearer token',
  description: 'Sends a token in the Authorization header, after the word Bearer.',
  schema: z
    .strictObject({
      token: headerValue().overwrite((given) => given.replace(/^bearer +/i, '')),
      ...destination,
    })
    .superRefine(checkTestUrl),
  form: { token: { label: 'Token', secret: true }, ...destinationForm },
  summary,
});

export const headerConnection = defineConnectionType({
  type: 'http.header',
  title: 'HTTP header',
  description: 'Sends a key in a header of your choice.',
  schema: z
    .strictObject({
      header: token()
        .regex(/^[\w!#$%&'*+.^`|~-]+$/, 'must be a header name, such as X-API-Key')
        .refine((name) => !/^(host|content-length|transfer-encoding|connection)$/i.test(name), {
          error: 'must not be one that HTTP itself sets',
        }),
      value: headerValue(),
      ...destination,
    })
    .superRefine(checkTestUrl),
  form: {
    header: { label: 'Header', placeholder: 'X-API-Key' },
    value: { label: 'Value', secret: true },
    ...destinationForm,
  },
  // Of a value such as "Token abc", a server may repeat the last word alone.
  derivedSecrets: ({ value }) => value.split(' ').slice(-1),
  summary,
});

export const queryConnection = defineConnectionType({
  type: 'http.query',
  title: 'HTTP query parameter',
  description: "Adds a key to the URL's query.",
  schema: z.strictObject({ parameter: token(), value: token(), ...destination }).superRefine(checkTestUrl),
  form: {
    parameter: { label: 'Parameter', placeholder: 'api_key' },
    value: { label: 'Value', secret: true },
    ...destinationForm,
  },
  summary,
});

export function basicCredentials({ username, password }: { username: string; password: string }): string {
  return toBase64(`${username}:${password}`);
}

export const basicConnection = defineConnectionType({
  type: 'http.basic',
  title: 'HTTP basic',
  description: 'Sends a user name and password by basic authentication.',
  schema: z
    .strictObject({
      username: token().regex(/^[^:]*$/, 'must not hold a colon'),
      password: text(),
      ...destination,
    })
    .superRefine(checkTestUrl),
  form: {
    username: { label: 'User name' },
    password: { label: 'Password', secret: true },
    ...destinationForm,
  },
  derivedSecrets: (fields) => [basicCredentials(fields)],
  summary,
});

export const HTTP_CONNECTIONS = [bearerConnection, headerConnection, queryConnection, basicConnection];

export type HttpFields = FieldsOf<(typeof HTTP_CONNECTIONS)[number]>;
