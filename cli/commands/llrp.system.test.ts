import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { millrace } from '@/testing/installation';
import { connectReader } from '@/testing/llrp';

test('llrp decode prints a list, or says what is wrong', async () => {
  const { stdout } = await millrace(['llrp', 'decode', '-'], { input: '04 3e 00 00 00 0a 00 00 00 02\n' });
  expect(JSON.parse(stdout)).toEqual([{ type: 'KEEPALIVE', id: 2, version: 1 }]);
  expect(await millrace(['llrp', 'decode', '-'], { input: 'a55a0009' })).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('no LLRP message starts with A5 5A 00 09.'),
  });
});

test('simulate reader prints its port, serves reads, and stops on SIGTERM', async () => {
  const flags = ['--port', '0', '--make', 'zebra', '--antennas', '2'];
  const child = spawn(process.execPath, ['cli/millrace.mjs', 'simulate', 'reader', ...flags], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  onTestFinished(() => void child.kill());
  const [line] = await once(createInterface(child.stdout), 'line');
  const { session, reads } = await connectReader(JSON.parse(line).port);
  expect(session.facts).toMatchObject({ make: 'Zebra', antennas: 2 });
  await expect.poll(() => reads.length).toBeGreaterThan(0);
  child.kill();
  expect(await once(child, 'exit')).toEqual([0, null]);
});
