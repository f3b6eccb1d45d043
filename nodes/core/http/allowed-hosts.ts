import { z } from 'zod';
import type { ConnectionField } from '@/model/connection-type';
import { checking } from '@/model/fields';

const ENTRY = /^(https?:\/\/)?(\*\.)?([^\s/?#@*\\]+)\/?$/i;
const MAX_HOSTS = 50;

/** As an origin, such as `https://*.example.com`. Without a scheme it is HTTPS, so plain HTTP is never an accident. */
function normalised(entry: string): string | undefined {
  const [, scheme = 'https://', wildcard = '', host = ''] = ENTRY.exec(entry.trim()) ?? [];
  const url = host ? URL.parse(scheme + host) : null;
  if (!url || (wildcard && !/\.[a-z][^.]*$/.test(url.hostname))) return undefined;
  return `${url.protocol}//${wildcard}${url.host}`;
}

export function allowedHosts(): z.ZodType<string[]> {
  const entry = z.string().transform((given, context) => {
    const origin = normalised(given);
    if (origin) return origin;
    context.addIssue(
      `must be like api.example.com, *.example.com or http://10.0.0.5:8080, without a path, and not "${given}"`,
    );
    return z.NEVER;
  });
  return z.array(entry).min(1).max(MAX_HOSTS);
}

export function isAmongHosts({ protocol, host, origin }: URL, hosts: readonly string[]): boolean {
  const wildcard = `${protocol}//*`;
  return hosts.some((entry) =>
    entry.startsWith(wildcard) ? host.endsWith(entry.slice(wildcard.length)) : entry === origin,
  );
}

export const allowedHostsField: ConnectionField<string[]> = {
  label: 'Allowed hosts',
  control: 'lines',
  placeholder: 'api.example.com',
  hint: 'The secret is sent nowhere else. One a line; write http:// before a host that has no HTTPS.',
  keepsSecrets: (before, after) => after.every((host) => before.includes(host)),
};

export function hostsInBrief({ allowedHosts: hosts }: { allowedHosts: string[] }): string {
  return hosts.map((host) => host.replace('https://', '')).join(', ');
}

export function webAddress(): z.ZodString {
  return z
    .string()
    .trim()
    .max(8_000)
    .refine((text) => /^https?:\/\//i.test(text) && URL.canParse(text), {
      error: 'must begin with https:// or http://',
      abort: true,
    })
    .refine(
      (text) => !(new URL(text).username || new URL(text).password),
      'must not hold a user name or password',
    );
}

/** Checks that a connection's `webAddress` of this name is on one of its allowed hosts. */
export function onAllowedHost<Name extends string>(
  name: Name,
): (
  fields: { allowedHosts: string[] } & { [Key in Name]?: string | undefined },
  context: z.RefinementCtx,
) => void {
  return checking((fields, refuse) => {
    const url = URL.parse(fields[name] ?? '');
    if (url && !isAmongHosts(url, fields.allowedHosts))
      refuse(`must be on an allowed host; add ${url.origin} to them`, name);
  });
}
