import { FairQueue } from '../fair-queue';
import { queued } from '../work-clock';
import type { JobProcess } from './job-process';

export interface Asker {
  organizationId: string;
  signal: AbortSignal;
}

interface PoolPlan<Job, Reply> {
  slots: { shared: number; reserved: number };
  idleMs: number;
  start(job: Job, asker: Asker): JobProcess<Job, Reply> | Promise<JobProcess<Job, Reply>>;
  /** A process takes jobs of one kind for its whole life. */
  kindOf?(job: Job, asker: Asker): string;
  isSpentAfter?(reply: Reply): boolean;
}

/** Runs jobs in a few processes, which start when needed. At most as many are idle as may run. */
export class ProcessPool<Job, Reply> {
  /** The longest idle first. */
  private readonly idle = new Map<JobProcess<Job, Reply>, { kind: string; timer: NodeJS.Timeout }>();
  private readonly queue: FairQueue;

  constructor(private readonly plan: PoolPlan<Job, Reply>) {
    this.queue = new FairQueue(plan.slots);
  }

  run(job: Job, asker: Asker): Promise<Reply> {
    const { plan } = this;
    const { organizationId, signal } = asker;
    return this.queue.during(organizationId, signal, async () => {
      const kind = plan.kindOf?.(job, asker) ?? '';
      const [idle] = [...this.idle].findLast(([{ isUsable }, each]) => isUsable && each.kind === kind) ?? [];
      const child = idle ? this.wake(idle) : await queued(signal, Promise.resolve(plan.start(job, asker)));
      const reply = await child.run(job, signal);
      if (child.isUsable && !plan.isSpentAfter?.(reply)) this.rest(child, kind);
      else child.stop();
      return reply;
    });
  }

  private wake(child: JobProcess<Job, Reply>): JobProcess<Job, Reply> {
    clearTimeout(this.idle.get(child)?.timer);
    this.idle.delete(child);
    return child;
  }

  private rest(child: JobProcess<Job, Reply>, kind: string): void {
    const { slots, idleMs } = this.plan;
    const [oldest] = this.idle.keys();
    if (oldest && this.idle.size >= slots.shared + slots.reserved) this.wake(oldest).stop();
    this.idle.set(child, { kind, timer: setTimeout(() => this.wake(child).stop(), idleMs).unref() });
  }
}
