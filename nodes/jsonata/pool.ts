import { type ChildProcess, spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { ProcessPool } from '../process-pool';
import { type Job, type Outcome, PROGRAM } from './program';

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
    cwd: tmpdir(),
    env: { NODE_ENV: 'production', TZ: 'UTC' },
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    // Ctrl-C must not fail a step that the server is about to finish. The process ends when its channel closes.
    detached: true,
  });
}

export const jsonataPool = new ProcessPool<Job, Ending>({
  places: { shared: 3, reserved: 2 },
  start,
  afterDeath: (cause) =>
    ['SIGABRT', 'SIGTRAP', 'SIGILL'].includes(cause)
      ? { kind: 'out of memory' }
      : new Error(`The process that evaluates JSONata stopped (${cause}).`),
  isReusableAfter: ({ kind }) => kind === 'result' || kind === 'fault',
});
