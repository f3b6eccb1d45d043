import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { type MasterKeys, masterKeyFrom } from '@/domain/access/secrets/master-key';
import { Refusal } from '@/model/errors';
import { writePrivately } from '../private-file';
import type { Environment } from './settings';

const MIN_KEY_LENGTH = 32;

/** The current key comes first. There are others only while a rotation is under way. */
const keyFile = z.object({ keys: z.array(z.string().min(MIN_KEY_LENGTH)).min(1) });

export function keyFileIn(folder: string): string {
  return join(resolve(folder), 'master-keys.json');
}

export function newMasterKey(): string {
  return randomBytes(32).toString('hex');
}

export function readKeyFile(path: string): string[] {
  try {
    return keyFile.parse(JSON.parse(readFileSync(path, 'utf8'))).keys;
  } catch {
    throw new Refusal('UNAVAILABLE', `${path} is missing or cannot be read; restore it from a backup.`);
  }
}

export function writeKeyFile(path: string, keys: string[]): void {
  writePrivately(path, { keys });
}

/** The setting that names a data folder's key file, which is made unless the operator gives the key. */
export function provideKeyFile(folder: string, env: Environment): Environment {
  const path = keyFileIn(folder);
  if (!existsSync(path) && !env.MILLRACE_MASTER_KEY) writeKeyFile(path, [newMasterKey()]);
  return existsSync(path) ? { MILLRACE_MASTER_KEY_FILE: path } : {};
}

function givenKeys(env: Environment, name: string): string[] {
  const keys = (env[name] ?? '').split(',').flatMap((key) => key.trim() || []);
  if (keys.every((key) => key.length >= MIN_KEY_LENGTH)) return keys;
  throw new Refusal(
    'BAD_INPUT',
    `A key in ${name} must have at least ${MIN_KEY_LENGTH} random characters and no comma; "openssl rand -hex 32" makes one.`,
  );
}

function usableKeys(
  given: string[],
  { MILLRACE_MASTER_KEY_FILE: path, MILLRACE_SECRET: secret }: Environment,
): string[] {
  return [...given, ...(path ? readKeyFile(path) : []), ...(secret ? [secret] : [])];
}

/** As they were written. */
export function listMasterKeys(env: Environment): string[] {
  return [
    ...usableKeys(givenKeys(env, 'MILLRACE_MASTER_KEY'), env),
    ...givenKeys(env, 'MILLRACE_PREVIOUS_MASTER_KEYS'),
  ];
}

/** The first key that is set encrypts. The rest still decrypt, so an installation can move from one to another. */
export function readMasterKeys(env: Environment): MasterKeys {
  const given = givenKeys(env, 'MILLRACE_MASTER_KEY');
  const previous = givenKeys(env, 'MILLRACE_PREVIOUS_MASTER_KEYS');
  return () => {
    const [current, ...others] = usableKeys(given, env);
    if (!current)
      throw new Refusal('UNAVAILABLE', 'Set MILLRACE_MASTER_KEY to the same random text on every machine.');
    return [masterKeyFrom(current), ...[...others, ...previous].map(masterKeyFrom)];
  };
}
