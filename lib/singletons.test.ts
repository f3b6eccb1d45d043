import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { CallProcess, DETACHED } from './child-processes/call-process';
import { ProcessPool } from './child-processes/process-pool';
import { Singletons } from './singletons';

test('each owner makes a thing once, and shares it with no other', () => {
  const cache = () => new Map();
  const [one, other] = [new Singletons(), new Singletons()];
  expect(one.get(cache)).toBe(one.get(cache));
  expect(one.get(cache)).not.toBe(other.get(cache));
});

test('closing ends the idle processes of a pool, and a busy one once it has answered', async () => {
  const exits = [];
  function start() {
    const child = spawn(
      process.execPath,
      ['--eval', "process.on('message', (call) => process.send(call))"],
      DETACHED,
    );
    exits.push(once(child, 'exit'));
    return new CallProcess(child, (cause) => new Error(cause));
  }
  const pool = () =>
    new ProcessPool({ slots: { shared: 2, reserved: 0 }, idleMs: 600_000, start, kindOf: String });
  const singletons = new Singletons();
  const ask = (call) =>
    singletons.get(pool).run(call, { organizationId: 'a', signal: new AbortController().signal });

  await ask('idle');
  const busy = ask('busy');
  singletons[Symbol.dispose]();
  expect(await busy).toBe('busy');
  expect(await Promise.all(exits)).toEqual([
    [null, 'SIGKILL'],
    [null, 'SIGKILL'],
  ]);
});
