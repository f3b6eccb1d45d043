import type { ChildProcess, Serializable } from 'node:child_process';
import { FairTurns } from '@/model/fair-turns';
import { HEAVY_JOB_MS, lowerPriority } from './low-priority';

const IDLE_MS = 30_000;

export interface Asker {
  organizationId: string;
  signal?: AbortSignal | undefined;
}

interface PoolPlan<Reply> {
  places: { shared: number; reserved: number };
  /** A detached process that answers each message with one, and ends when its channel closes. */
  start(): ChildProcess;
  /** What to make of its death during a job. `cause` is a signal's name or an exit code. */
  afterDeath(cause: string): Reply | Error;
  isReusableAfter(reply: Reply): boolean;
}

/** Runs jobs in a few processes, which start when needed and do not keep this one alive when idle. */
export class ProcessPool<Job extends Serializable, Reply> {
  private readonly idle = new Map<ChildProcess, NodeJS.Timeout>();
  private readonly turns: FairTurns;

  constructor(private readonly plan: PoolPlan<Reply>) {
    this.turns = new FairTurns(plan.places);
  }

  run(job: Job, { organizationId, signal }: Asker): Promise<Reply> {
    return this.turns.during(organizationId, signal, async () => {
      const child = this.take();
      let reply: Reply | undefined;
      try {
        reply = await this.runIn(child, job, signal);
        return reply;
      } finally {
        if (reply && this.plan.isReusableAfter(reply)) this.rest(child);
        else this.retire(child);
      }
    });
  }

  private take(): ChildProcess {
    const child = [...this.idle.keys()].at(-1) ?? this.start();
    this.wake(child);
    child.ref();
    return child;
  }

  private start(): ChildProcess {
    const child = this.plan.start();
    return child.on('error', () => this.retire(child)).on('exit', () => this.retire(child));
  }

  private wake(child: ChildProcess): void {
    clearTimeout(this.idle.get(child));
    this.idle.delete(child);
  }

  private retire(child: ChildProcess): void {
    this.wake(child);
    child.kill('SIGKILL');
  }

  private rest(child: ChildProcess): void {
    child.unref();
    child.channel?.unref();
    this.idle.set(child, setTimeout(() => this.retire(child), IDLE_MS).unref());
  }

  private async runIn(child: ChildProcess, job: Job, signal: AbortSignal | undefined): Promise<Reply> {
    const { promise, resolve, reject } = Promise.withResolvers<Reply>();
    const abort = (): void => reject(signal?.reason);
    const exit = (code: number | null, killer: string | null): void => {
      const outcome = this.plan.afterDeath(killer ?? `exit code ${code}`);
      if (outcome instanceof Error) reject(outcome);
      else resolve(outcome);
    };
    child.on('message', resolve).on('error', reject).on('exit', exit);
    signal?.addEventListener('abort', abort);
    const heavy = setTimeout(lowerPriority, HEAVY_JOB_MS, child);
    try {
      child.send(job);
      return await promise;
    } finally {
      clearTimeout(heavy);
      child.off('message', resolve).off('error', reject).off('exit', exit);
      signal?.removeEventListener('abort', abort);
    }
  }
}
