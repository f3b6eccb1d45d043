import { existsSync, readFileSync } from 'node:fs';
import { getPriority } from 'node:os';
import { expect, test } from 'vitest';
import { SandboxProcess } from './sandbox-process';

test('a sandbox that is kept busy yields to the servers', async () => {
  const stopping = new AbortController();
  const sandbox = await SandboxProcess.start('javascript', stopping.signal);
  const run = (code) =>
    sandbox.run({ call: { code, input: '{}', mark: '#', maxCharacters: 100 }, log() {} }, stopping.signal);
  await run('return 1');
  const spinning = run('for (;;);').catch(() => {});
  await expect.poll(() => getPriority(sandbox.child.pid)).toBeGreaterThanOrEqual(10);
  const session = `/proc/${sandbox.child.pid}/autogroup`;
  if (existsSync(session)) expect(readFileSync(session, 'utf8')).toContain('nice 10');
  stopping.abort();
  await spinning;
});
