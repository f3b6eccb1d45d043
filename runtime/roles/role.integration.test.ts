import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../machine/paths.mjs';

test('a role that fails exits with its fault, though it has left a server listening', async () => {
  const script = `
    import { createServer } from 'node:net';
    import { runRole } from './runtime/roles/role.ts';
    await runRole('web', async () => {
      createServer().listen(0, '127.0.0.1');
      throw new Error('The database is away.');
    }).catch(() => {
      process.exitCode = 7;
    });`;
  const child = spawn(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script], {
    cwd: ROOT,
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  expect(await once(child, 'exit')).toEqual([7, null]);
});
