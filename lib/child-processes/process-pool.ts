import { FairQueue } from '../fair-queue';
import { queued } from '../work-clock';
import type { CallProcess } from './call-process';

export interface Asker {
  organizationId: string;
  signal: AbortSignal;
}

interface PoolPlan<Call, Reply> {
  slots: { shared: number; reserved: number };
  idleMs: number;
  start(call: Call, asker: Asker): CallProcess<Call, Reply> | Promise<CallProcess<Call, Reply>>;
  /** A process takes calls of one kind for its whole life. */
  kindOf?(call: Call, asker: Asker): string;
  isSpentAfter?(reply: Reply): boolean;
}

/** Runs calls in a few processes, which start when needed. At most as many are idle as may run. */
export class ProcessPool<Call, Reply> implements Disposable {
  /** The longest idle first. */
  private readonly idle = new Map<CallProcess<Call, Reply>, { kind: string; timer: NodeJS.Timeout }>();
  private readonly queue: FairQueue;
  private isClosed = false;

  constructor(private readonly plan: PoolPlan<Call, Reply>) {
    this.queue = new FairQueue(plan.slots);
  }

  run(call: Call, asker: Asker): Promise<Reply> {
    const { plan } = this;
    const { organizationId, signal } = asker;
    return this.queue.during(organizationId, signal, async () => {
      const kind = plan.kindOf?.(call, asker) ?? '';
      const [idle] = [...this.idle].findLast(([{ isUsable }, each]) => isUsable && each.kind === kind) ?? [];
      const child = idle ? this.wake(idle) : await queued(signal, Promise.resolve(plan.start(call, asker)));
      const reply = await child.run(call, signal);
      if (child.isUsable && !this.isClosed && !plan.isSpentAfter?.(reply)) this.rest(child, kind);
      else child.stop();
      return reply;
    });
  }

  /** Ends the idle processes now, and each of the others when it has answered. */
  [Symbol.dispose](): void {
    this.isClosed = true;
    for (const child of this.idle.keys()) this.wake(child).stop();
  }

  private wake(child: CallProcess<Call, Reply>): CallProcess<Call, Reply> {
    clearTimeout(this.idle.get(child)?.timer);
    this.idle.delete(child);
    return child;
  }

  private rest(child: CallProcess<Call, Reply>, kind: string): void {
    const { slots, idleMs } = this.plan;
    const [oldest] = this.idle.keys();
    if (oldest && this.idle.size >= slots.shared + slots.reserved) this.wake(oldest).stop();
    this.idle.set(child, { kind, timer: setTimeout(() => this.wake(child).stop(), idleMs).unref() });
  }
}
