import { expect, test, vi } from 'vitest';
import { single } from '@/testing/graph';
import { startPostgresProxy } from '@/testing/postgres-proxy';
import { scratchFolder } from '@/testing/server-process';
import { startStack } from '@/testing/stack';
import { openPlatform } from '../wiring/wiring';
import { joinInstallation } from './join-installation';

const stack = await startStack({ worker: false });
const org = await stack.newOrganization();
const ownDisk = scratchFolder('own-disk');

/** The warnings of a role that starts with these changes to the settings. */
async function join(changes = {}, alsoShared = {}) {
  const env = { ...stack.env, ...changes };
  await using platform = openPlatform(env);
  const warn = vi.spyOn(platform.log, 'warn').mockImplementation(() => {});
  await joinInstallation(platform, env, alsoShared);
  return warn.mock.calls.flat();
}

test('a role does not start behind a pooler that drops the parameter for row-level security', async () => {
  using faithful = await startPostgresProxy(stack.env.DATABASE_URL);
  using dropping = await startPostgresProxy(stack.env.DATABASE_URL, { dropsRole: true });
  expect(await join({ DATABASE_URL: faithful.url })).toEqual([]);
  await expect(join({ DATABASE_URL: dropping.url })).rejects.toThrow(
    /^Row-level security is not in force, as connections do not take on the role millrace_app; /,
  );
});

test('a role is told which of its settings differ from those of the one before it', async () => {
  expect(await join({}, { MILLRACE_SECRET: 'one' })).toEqual([]);
  expect(await join({ TEMPORAL_NAMESPACE: 'default' })).toEqual([]);
  expect(await join({}, { MILLRACE_SECRET: 'another' })).toEqual([
    expect.stringMatching(/^MILLRACE_SECRET /),
  ]);
  for (const changes of [{ TEMPORAL_TASK_QUEUE: 'other' }, {}])
    expect(await join(changes)).toEqual([expect.stringMatching(/^TEMPORAL_TASK_QUEUE /)]);
  expect(await join()).toEqual([]);
});

test("a role is told when its folder is not the one that holds the others' files", async () => {
  expect(await join({ MILLRACE_FILES: ownDisk })).toEqual([]);
  const body = new FormData();
  body.append('file', new File(['note'], 'note.txt'));
  await org.post(await org.push(single('log')), body);
  expect(await join()).toEqual([]);
  for (const folder of [ownDisk, ''])
    expect(await join({ MILLRACE_FILES: folder })).toEqual([
      expect.stringContaining('not in MILLRACE_FILES'),
    ]);
});

test('a role whose master key does not open the stored secrets does not start', async () => {
  await stack.platform.keyring.seal('secret', { organizationId: org.organizationId, purpose: 'test' });
  await expect(join({ MILLRACE_SECRET: 'x'.repeat(32) })).rejects.toThrow('another master key');
});
