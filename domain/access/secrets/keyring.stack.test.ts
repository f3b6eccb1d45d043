import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeEach, expect, test, vi } from 'vitest';
import { rotateKey } from '@/cli/commands/rotate-key';
import { dataKeys } from '@/db/schema/secrets';
import { system } from '@/db/system';
import {
  keyFileIn,
  newMasterKey,
  provideKeyFile,
  readKeyFile,
  readMasterKeys,
  writeKeyFile,
} from '@/runtime/settings/master-keys';
import { startStack } from '@/testing/stack';
import { Keyring } from './keyring';

const stack = await startStack({ worker: false });
const { db } = stack.platform;
const data = mkdtempSync(join(tmpdir(), 'millrace-keys-'));
const mine = { organizationId: 'a', purpose: 'connection' };
const WRONG_KEY = /^This database's secrets were encrypted with another master key; [^\n]+\.$/;

/** As a process that has just started would have it. */
const keyringWith = (env) => new Keyring(db, readMasterKeys(env));

beforeEach(async () => {
  vi.stubEnv('DATABASE_URL', stack.env.DATABASE_URL);
  await system(db, (queries) => queries.delete(dataKeys));
});
afterEach(() => vi.unstubAllEnvs());
afterAll(() => rmSync(data, { recursive: true }));

test('a secret opens only for its owner and purpose, and only unchanged', async () => {
  const keyring = keyringWith(stack.env);
  const sealed = await keyring.seal('pässword', mine);
  expect(await keyring.open(sealed, mine)).toBe('pässword');
  expect(await keyring.seal('pässword', mine)).not.toBe(sealed);
  for (const [text, binding] of [
    [sealed, { ...mine, organizationId: 'b' }],
    [sealed, { ...mine, purpose: 'totp' }],
    [sealed, { userId: 'a', purpose: 'connection' }],
    [sealed.slice(0, -2), mine],
    ['nonsense', mine],
  ])
    await expect(keyring.open(text, binding)).rejects.toThrow('cannot be decrypted');
});

test('a wrong master key neither opens nor seals, and says so in a sentence', async () => {
  const sealed = await keyringWith(stack.env).seal('x', mine);
  const wrong = keyringWith({ MILLRACE_MASTER_KEY: newMasterKey() });
  await expect(wrong.open(sealed, mine)).rejects.toThrow(WRONG_KEY);
  await expect(wrong.seal('y', mine)).rejects.toThrow(WRONG_KEY);
  expect(() => keyringWith({ MILLRACE_MASTER_KEY: 'short' })).toThrow('at least 32 random characters');
});

test("rotating a data folder's key beside a busy process loses nothing, and voids the old key", async () => {
  const env = provideKeyFile(data, {});
  const [old] = readKeyFile(keyFileIn(data));
  const running = keyringWith(env);
  const sealed = [await running.seal('0', mine)];
  let isRotating = true;
  const rotation = rotateKey({ data }).finally(() => {
    isRotating = false;
  });
  while (isRotating) sealed.push(await running.seal(String(sealed.length), mine));
  await rotation;
  sealed.push(await running.seal(String(sealed.length), mine));

  const restarted = keyringWith(env);
  for (const [index, text] of sealed.entries()) expect(await restarted.open(text, mine)).toBe(String(index));
  expect(sealed.at(-1).split('.')[1]).not.toBe(sealed[0].split('.')[1]);
  expect(readKeyFile(keyFileIn(data))).not.toContain(old);
  expect(statSync(keyFileIn(data)).mode & 0o777).toBe(0o600);
  await expect(keyringWith({ MILLRACE_MASTER_KEY: old }).open(sealed[0], mine)).rejects.toThrow(WRONG_KEY);
});

test('a rotation that died after writing its key leaves all readable, and the next one tidies up', async () => {
  const env = provideKeyFile(data, {});
  const sealed = await keyringWith(env).seal('x', mine);
  writeKeyFile(keyFileIn(data), [newMasterKey(), ...readKeyFile(keyFileIn(data))]);
  expect(await keyringWith(env).open(sealed, mine)).toBe('x');
  await rotateKey({ data });
  expect(readKeyFile(keyFileIn(data))).toHaveLength(1);
  expect(await keyringWith(env).open(sealed, mine)).toBe('x');
});

test('on several machines, the command moves every secret from the previous key to the given one', async () => {
  const [old, next] = [newMasterKey(), newMasterKey()];
  const sealed = await keyringWith({ MILLRACE_MASTER_KEY: old }).seal('x', mine);
  const nowhere = { data: join(data, 'none') };
  await expect(rotateKey(nowhere)).rejects.toThrow('name the data folder with --data');
  vi.stubEnv('MILLRACE_MASTER_KEY', next);
  await expect(rotateKey(nowhere)).rejects.toThrow(WRONG_KEY);
  vi.stubEnv('MILLRACE_PREVIOUS_MASTER_KEYS', old);
  await rotateKey(nowhere);
  expect(await keyringWith({ MILLRACE_MASTER_KEY: next }).open(sealed, mine)).toBe('x');
});
