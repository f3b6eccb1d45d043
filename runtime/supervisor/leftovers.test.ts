import { spawn } from 'node:child_process';
import { expect, onTestFinished, test } from 'vitest';
import { identify, isAlive } from '../machine/process-identity.mjs';
import { endLeftovers } from './leftovers';

function sleeper() {
  const child = spawn('sleep', ['600']);
  onTestFinished(() => void child.kill());
  return identify(child.pid);
}

test('a part that was left running is ended, but not a process that only has its id', async () => {
  const [leftover, bystander] = [sleeper(), sleeper()];
  await endLeftovers([leftover, { pid: bystander.pid, started: 'before the last reboot' }]);
  expect([isAlive(leftover), isAlive(bystander)]).toEqual([false, true]);
});
