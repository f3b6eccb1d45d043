import { z } from 'zod';

const ENTRY = /^(https?:\/\/)?(\*\.)?([^\s/?#@*\\]+)\/?$/i;
const MOST_HOSTS = 50;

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
  return z.array(entry).min(1).max(MOST_HOSTS);
}

export function isAmongHosts({ protocol, host, origin }: URL, hosts: readonly string[]): boolean {
  const wildcard = `${protocol}//*`;
  return hosts.some((entry) =>
    entry.startsWith(wildcard) ? host.endsWith(entry.slice(wildcard.length)) : entry === origin,
  );
}
