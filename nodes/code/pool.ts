import { availableParallelism } from 'node:os';
import { FairTurns } from '@/model/fair-turns';
import { queued } from '@/model/work-clock';
import type { Language } from './languages';
import type { Job, Log, Outcome } from './sandbox/protocol';
import { SandboxProcess } from './sandbox-process';

const PLACES = { shared: Math.min(Math.max(availableParallelism(), 2), 8), reserved: 4 };
const MOST_IDLE = PLACES.shared + PLACES.reserved;
const IDLE_MS = 120_000;

/** A sandbox serves one of these for its whole life. */
export interface Owner {
  organizationId: string;
  language: Language;
}

const turns = new FairTurns(PLACES);
/** The longest idle first. */
const idle = new Map<SandboxProcess, Owner & { timer: NodeJS.Timeout }>();

function wake(sandbox: SandboxProcess): SandboxProcess {
  clearTimeout(idle.get(sandbox)?.timer);
  idle.delete(sandbox);
  return sandbox;
}

function takeIdle({ organizationId, language }: Owner): SandboxProcess | undefined {
  const [found] =
    [...idle].findLast(
      ([{ isUsable }, owner]) =>
        isUsable && owner.organizationId === organizationId && owner.language === language,
    ) ?? [];
  return found && wake(found);
}

function rest(sandbox: SandboxProcess, owner: Owner): void {
  const [oldest] = idle.keys();
  if (oldest && idle.size >= MOST_IDLE) wake(oldest).stop();
  idle.set(sandbox, { ...owner, timer: setTimeout(() => wake(sandbox).stop(), IDLE_MS).unref() });
}

export function runJob(owner: Owner, job: Job, log: Log, signal: AbortSignal): Promise<Outcome> {
  return turns.during(owner.organizationId, signal, async () => {
    const sandbox = takeIdle(owner) ?? (await queued(signal, SandboxProcess.start(owner.language, signal)));
    const outcome = await sandbox.run(job, log, signal);
    if (sandbox.isUsable) rest(sandbox, owner);
    return outcome;
  });
}
