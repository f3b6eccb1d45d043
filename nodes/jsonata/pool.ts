import { type ChildProcess, spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { FairTurns } from '@/model/fair-turns';
import { type Job, type Outcome, PROGRAM } from './program';

// Processes, not threads: one large allocation past a thread's heap limit aborts the whole of Node.js.

export const HEAP_MEGABYTES = 256;
const IDLE_MS = 30_000;

export type Ending = Outcome | { kind: 'out of memory' };

export interface Asker {
  organizationId: string;
  signal: AbortSignal;
}

const idle = new Map<ChildProcess, NodeJS.Timeout>();
const turns = new FairTurns({ shared: 3, reserved: 2 });

function start(): ChildProcess {
  const library = createRequire(import.meta.url).resolve('jsonata');
  const confinement = [
    `--max-old-space-size=${HEAP_MEGABYTES}`,
    '--permission',
    `--allow-fs-read=${library}`,
  ];
  const child = spawn(process.execPath, [...confinement, '--eval', PROGRAM, library], {
    cwd: tmpdir(),
    env: { NODE_ENV: 'production', TZ: 'UTC' },
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    // Ctrl-C must not fail a step that the server is about to finish. The process ends when its channel closes.
    detached: true,
  });
  child.on('error', () => retire(child)).on('exit', () => retire(child));
  return child;
}

function wake(child: ChildProcess): void {
  clearTimeout(idle.get(child));
  idle.delete(child);
}

function retire(child: ChildProcess): void {
  wake(child);
  child.kill('SIGKILL');
}

function take(): ChildProcess {
  const child = [...idle.keys()].at(-1) ?? start();
  wake(child);
  child.ref();
  return child;
}

function rest(child: ChildProcess): void {
  child.unref();
  child.channel?.unref();
  idle.set(child, setTimeout(() => retire(child), IDLE_MS).unref());
}

async function runIn(child: ChildProcess, job: Job, signal: AbortSignal): Promise<Ending> {
  const { promise, resolve, reject } = Promise.withResolvers<Ending>();
  const abort = (): void => reject(signal.reason);
  const exit = (code: number | null, killer: string | null): void => {
    if (killer === 'SIGABRT' || killer === 'SIGTRAP' || killer === 'SIGILL')
      resolve({ kind: 'out of memory' });
    else reject(new Error(`The process that evaluates JSONata stopped (${killer ?? `exit code ${code}`}).`));
  };
  child.on('message', resolve).on('error', reject).on('exit', exit);
  signal.addEventListener('abort', abort);
  try {
    child.send(job);
    return await promise;
  } finally {
    child.off('message', resolve).off('error', reject).off('exit', exit);
    signal.removeEventListener('abort', abort);
  }
}

/** Runs a job in one of a few processes, which start when needed and do not keep this one alive when idle. */
export function runJob(job: Job, { organizationId, signal }: Asker): Promise<Ending> {
  return turns.during(organizationId, signal, async () => {
    const child = take();
    let ending: Ending | undefined;
    try {
      ending = await runIn(child, job, signal);
      return ending;
    } finally {
      (ending?.kind === 'result' || ending?.kind === 'fault' ? rest : retire)(child);
    }
  });
}
