import { z } from 'zod';
import type { ConnectionField } from '@/model/connection-type';
import { wholeNumber } from '@/model/fields';
import type { Endpoint } from '@/model/network';

// What the connections to servers of all kinds have in common.

function hostName(): z.ZodString {
  return z
    .string()
    .trim()
    .overwrite((host) => host.replace(/^\[(.*)\]$/, '$1'))
    .regex(
      /^([\w.-]{1,253}|[\da-f.]*:[\da-f.]*:[\da-f:.]*)$/i,
      'must be a name or an address alone, with no port',
    );
}

export function addressFields(usualPort: number): { host: z.ZodString; port: z.ZodDefault<z.ZodInt> } {
  return { host: hostName(), port: wholeNumber(1, 65_535).default(usualPort) };
}

/** A name or a key, trimmed since pasting often brings a line end along. */
export function trimmedText(): z.ZodString {
  return z.string().trim().min(1).max(8_000);
}

export function headerValue(): z.ZodString {
  return trimmedText().regex(/^[\x20-\x7e]*$/, 'must be one line of ASCII characters');
}

export function password(): z.ZodString {
  return z.string().min(1).max(8_000);
}

export function pemText(what: 'CERTIFICATE' | 'PRIVATE KEY'): z.ZodString {
  return z
    .string()
    .trim()
    .max(100_000)
    .regex(new RegExp(`-----BEGIN [A-Z ]*${what}-----`), `must be PEM text, with a line "BEGIN ${what}"`);
}

export const tlsFields = {
  tls: z.boolean().default(false),
  caCertificate: pemText('CERTIFICATE').optional(),
};
export type TlsFields = z.infer<z.ZodObject<typeof tlsFields>>;

export const tlsForm: { [Name in keyof TlsFields]-?: ConnectionField<TlsFields[Name]> } = {
  tls: { label: 'Use TLS', control: 'checkbox', keepsSecrets: (_before, after) => after },
  caCertificate: {
    label: 'Private CA',
    control: 'multiline',
    advanced: true,
    hint: "The certificate that signed the server's, if no public authority did.",
  },
};

export function addressForm(example: string): {
  host: ConnectionField<string>;
  port: ConnectionField<number>;
} {
  return { host: { label: 'Host', placeholder: example }, port: { label: 'Port', control: 'number' } };
}

export const signInFields = { username: trimmedText().optional(), password: password().optional() };

export const signInForm = {
  username: { label: 'User name' },
  password: { label: 'Password', secret: true },
} satisfies Record<keyof typeof signInFields, ConnectionField>;

/** Reads `host:port`, where an IPv6 address stands in brackets. */
export function endpointOf(text: string): Endpoint | undefined {
  const [, name, address, port] = /^(?:([\w.-]+)|\[([\da-f:.]+)\]):(\d{1,5})$/i.exec(text) ?? [];
  const host = name ?? address;
  return host && Number(port) > 0 && Number(port) <= 65_535 ? { host, port: Number(port) } : undefined;
}

export function authorityOf({ host, port }: Endpoint): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}
