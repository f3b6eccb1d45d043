import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { join } from 'node:path';
import { type Listening, parseHostAndPort } from '@/lib/address';
import { Refusal } from '@/model/errors';
import type { Environment } from './settings';

export const METRICS_TOKEN_FILE = 'metrics-token';

export interface MetricsSettings {
  token: string | undefined;
  /** A port of the role's own. */
  listening: Listening | undefined;
  /** The loopback ports of the roles whose metrics this one passes on. `start` sets them. */
  peerPorts: string[];
}

function readListening(text: string): Listening {
  const listening = parseHostAndPort(text);
  if (listening?.port && isIP(listening.host)) return listening;
  throw new Refusal(
    'BAD_INPUT',
    'MILLRACE_METRICS_LISTEN must be an IP address and a port, such as 0.0.0.0:9464.',
  );
}

export function readMetricsSettings(env: Environment): MetricsSettings {
  const token = env.MILLRACE_METRICS_TOKEN?.trim() || undefined;
  if (token && !/^[!-~]{16,}$/.test(token))
    throw new Refusal(
      'BAD_INPUT',
      'MILLRACE_METRICS_TOKEN must have at least 16 random characters and no space; "openssl rand -hex 24" makes one.',
    );
  return {
    token,
    listening: env.MILLRACE_METRICS_LISTEN ? readListening(env.MILLRACE_METRICS_LISTEN) : undefined,
    peerPorts: env.MILLRACE_METRICS_PEERS?.match(/\d+/g) ?? [],
  };
}

/** The operator's own, or one that is kept as plain text, which Prometheus can read as a `credentials_file`. */
export function provideMetricsToken(folder: string, env: Environment): string {
  const given = readMetricsSettings(env).token;
  if (given) return given;
  const path = join(folder, METRICS_TOKEN_FILE);
  const kept = existsSync(path) && readFileSync(path, 'utf8').trim();
  if (kept) return kept;
  const token = randomBytes(24).toString('hex');
  writeFileSync(path, `${token}\n`, { mode: 0o600 });
  return token;
}
