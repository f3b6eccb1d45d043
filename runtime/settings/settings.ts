import { networkInterfaces } from 'node:os';
import { type OutboundPolicy, readAllowances } from '@/domain/resources/outbound/policy';
import { parseHostAndPort } from '@/lib/address';
import { Refusal } from '@/model/errors';
import type { Endpoint } from '@/model/network';
import type { TemporalSettings } from '@/workflows/client';
import { readTemporalSecurity } from './temporal-security';

export type Environment = Record<string, string | undefined>;

const TEMPORAL_PORT = 7233;
const TEMPORAL_HTTP_PORT = 7243;
const MIN_SECRET_LENGTH = 32;

function required(env: Environment, name: string, meaning: string): string {
  const value = env[name];
  if (!value)
    throw new Refusal(
      'BAD_INPUT',
      `Set ${name} to ${meaning}, or use "millrace start", which brings its own.`,
    );
  return value;
}

export function readDatabaseUrl(env: Environment): string {
  const url = required(env, 'DATABASE_URL', 'the address of a PostgreSQL database');
  if (!/^postgres(ql)?:\/\//.test(url))
    throw new Refusal('BAD_INPUT', 'DATABASE_URL must begin with postgres://.');
  return url;
}

export function readSecret(env: Environment): string {
  const secret = required(env, 'MILLRACE_SECRET', 'the same random text on every machine');
  if (secret.length < MIN_SECRET_LENGTH)
    throw new Refusal('BAD_INPUT', `MILLRACE_SECRET must have at least ${MIN_SECRET_LENGTH} characters.`);
  return secret;
}

export function readPublicUrl({ MILLRACE_PUBLIC_URL: text }: Environment): string | undefined {
  if (!text) return undefined;
  if (/^https?:\/\//.test(text) && URL.canParse(text)) return new URL(text).origin;
  throw new Refusal(
    'BAD_INPUT',
    'MILLRACE_PUBLIC_URL must be an address such as https://millrace.example.com.',
  );
}

function toEndpoint(address: string): Endpoint {
  const endpoint = parseHostAndPort(address);
  if (!endpoint)
    throw new Refusal('BAD_INPUT', 'TEMPORAL_ADDRESS must be a host and port, such as temporal:7233.');
  return { host: endpoint.host, port: endpoint.port || TEMPORAL_PORT };
}

export function readTemporalQueue(env: Environment): Omit<TemporalSettings, 'server'> {
  return { namespace: env.TEMPORAL_NAMESPACE || 'default', taskQueue: env.TEMPORAL_TASK_QUEUE || 'millrace' };
}

/** Where Temporal is, or why there is none. */
export function readTemporal(env: Environment): TemporalSettings | { unavailableReason: string } {
  if (!env.TEMPORAL_ADDRESS && env.MILLRACE_TEMPORAL_UNAVAILABLE)
    return { unavailableReason: env.MILLRACE_TEMPORAL_UNAVAILABLE };
  const address = required(env, 'TEMPORAL_ADDRESS', 'the host and port of a Temporal server');
  const { port } = toEndpoint(address);
  return {
    server: { address: /:\d+$/.test(address) ? address : `${address}:${port}`, ...readTemporalSecurity(env) },
    ...readTemporalQueue(env),
  };
}

export function readOutboundPolicy(env: Environment): OutboundPolicy {
  const builtIn = (env.MILLRACE_RESERVED_PORTS?.match(/\d+/g) ?? []).map((port) => ({
    host: '127.0.0.1',
    port: Number(port),
  }));
  const temporal = env.TEMPORAL_ADDRESS ? [toEndpoint(env.TEMPORAL_ADDRESS)] : [];
  return {
    allowed: readAllowances(env.MILLRACE_ALLOW_HOSTS ?? ''),
    reserved: [...builtIn, ...temporal, ...temporal.map(({ host }) => ({ host, port: TEMPORAL_HTTP_PORT }))],
    ownAddresses: Object.values(networkInterfaces()).flatMap((addresses = []) =>
      addresses.map(({ address }) => address),
    ),
  };
}

/** `npm run dev` sets it. Pages are then compiled as they are asked for, and reload when they change. */
export function isDeveloping(env: Environment): boolean {
  return env.MILLRACE_DEV === 'true';
}
