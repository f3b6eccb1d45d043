import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { isAlive } from '@/runtime/machine/process-identity.mjs';
import { persistently } from './persistently';
import type { Disruption } from './plan';

// Longer than the lease of a run that is carried inline.
const PAUSE_MS = 12_000;

/**
 * Waits until the part has been started again after its last death. It is known by its id together with when it
 * started, so no other process can be taken for it.
 */
function findPart(data: string, part: string) {
  return persistently(async () => {
    const identity = JSON.parse(readFileSync(join(data, 'running.json'), 'utf8')).parts[part];
    if (!isAlive(identity)) throw new Error(`${part} was not started again.`);
    return identity;
  });
}

/** PostgreSQL's children each lead a process group of their own, so they are signalled one by one. */
async function pause(pid: number): Promise<void> {
  using paused = new DisposableStack();
  const stop = (each: number) => {
    process.kill(each, 'SIGSTOP');
    paused.defer(() => process.kill(each, 'SIGCONT'));
  };
  // First, so that it makes no more children, and those that end keep their ids.
  stop(pid);
  const processes = execFileSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' });
  for (const [, child, parent] of processes.matchAll(/(\d+) +(\d+)/g))
    if (Number(parent) === pid) stop(Number(child));
  await setTimeout(PAUSE_MS);
}

async function disrupt(data: string, { action, part }: Disruption): Promise<void> {
  const identity = await findPart(data, part);
  if (action === 'pause') return pause(identity.pid);
  // On SIGTERM, PostgreSQL would wait for its clients to leave.
  const orderly = part === 'postgres' ? 'SIGINT' : 'SIGTERM';
  // Again until it has gone, as RabbitMQ misses a signal that comes while it starts.
  await persistently(async () => {
    if (!isAlive(identity)) return;
    process.kill(identity.pid, action === 'kill' ? 'SIGKILL' : orderly);
    throw new Error(`${part} did not stop.`);
  });
}

/** Disrupts the installation in `data`: different parts at the same time, and each part in turn. */
export function disrupterOf(data: string): (disruption: Disruption) => Promise<void> {
  const latest = new Map<string, Promise<void>>();
  return (disruption) => {
    const next = () => disrupt(data, disruption);
    const done = latest.get(disruption.part)?.then(next, next) ?? next();
    latest.set(disruption.part, done);
    return done;
  };
}
