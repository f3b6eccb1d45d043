import { type ChildProcess, spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { CallProcess, DETACHED } from '@/lib/child-processes/call-process';
import { ProcessPool } from '@/lib/child-processes/process-pool';
import { type Call, type Outcome, PROGRAM } from './program';

// Processes, not threads: one large allocation past a thread's heap limit aborts the whole of Node.js.

export const HEAP_MEGABYTES = 256;

export type Ending = Outcome | { kind: 'out of memory' };

function start(): ChildProcess {
  const library = createRequire(import.meta.url).resolve('jsonata');
  const confinement = [
    `--max-old-space-size=${HEAP_MEGABYTES}`,
    '--permission',
    `--allow-fs-read=${library}`,
  ];
  return spawn(process.execPath, [...confinement, '--eval', PROGRAM, library], {
    ...DETACHED,
    cwd: tmpdir(),
    env: { NODE_ENV: 'production', TZ: 'UTC' },
  });
}

function afterDeath(cause: string): Ending | Error {
  return ['SIGABRT', 'SIGTRAP', 'SIGILL'].includes(cause)
    ? { kind: 'out of memory' }
    : new Error(`The process that evaluates JSONata stopped (${cause}).`);
}

export function jsonataPool(): ProcessPool<Call, Ending> {
  return new ProcessPool<Call, Ending>({
    slots: { shared: 3, reserved: 2 },
    idleMs: 30_000,
    start: () => new CallProcess(start(), afterDeath),
    isSpentAfter: ({ kind }) => kind !== 'result' && kind !== 'fault',
  });
}
