import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { masterKeyFrom } from '@/domain/access/secrets/master-key';
import { listMasterKeys } from '../settings/master-keys';
import { METRICS_TOKEN_FILE } from '../settings/metrics';
import type { Environment } from '../settings/settings';
import type { Manifest } from './manifest';

/** The keys with these ids, or undefined unless all are among the candidates. */
export function pickKeys(ids: string[], candidates: string[]): string[] | undefined {
  const byId = new Map(candidates.map((key) => [masterKeyFrom(key).id, key]));
  const picked = ids.flatMap((id) => byId.get(id) ?? []);
  return picked.length === ids.length ? picked : undefined;
}

/** A restore may be there to mend the very key file that cannot be read. */
export function keysWithinReach(env: Environment): string[] {
  try {
    return listMasterKeys(env);
  } catch {
    return listMasterKeys({ ...env, MILLRACE_MASTER_KEY_FILE: undefined });
  }
}

function textIn(folder: string, name: string): string | undefined {
  const path = join(folder, name);
  return existsSync(path) ? readFileSync(path, 'utf8').trim() : undefined;
}

export function brokerPortIn(folder: string): number | undefined {
  return JSON.parse(textIn(folder, 'broker.json') ?? '{}').port;
}

export function keysToCarry(master: string[], folder: string, env: Environment): Manifest['keys'] {
  return { master, secret: env.MILLRACE_SECRET, metricsToken: textIn(folder, METRICS_TOKEN_FILE) };
}
