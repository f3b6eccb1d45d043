import { queued } from './work-clock';

/**
 * Bounds work that is heavy. Any organization may use the `shared` slots. The `reserved` ones go only to those
 * that have nothing running, so a busy organization never makes a quiet one wait. None gets more than `each`.
 */
export class FairQueue {
  private readonly running = new Map<string, number>();
  /** By organization, and the one that was served longest ago first. None is empty. */
  private readonly queues = new Map<string, Set<() => void>>();
  private busy = 0;

  constructor(private readonly slots: { shared: number; reserved: number; each?: number }) {}

  async during<Result>(
    organizationId: string,
    signal: AbortSignal | undefined,
    work: () => Promise<Result>,
  ): Promise<Result> {
    signal?.throwIfAborted();
    if (this.hasSlotFor(organizationId)) this.count(organizationId, 1);
    else await queued(signal, this.waitForSlot(organizationId, signal));
    try {
      signal?.throwIfAborted();
      return await work();
    } finally {
      this.count(organizationId, -1);
      this.admit();
    }
  }

  hasSlotFor(organizationId: string): boolean {
    const { shared, reserved, each = Number.POSITIVE_INFINITY } = this.slots;
    const held = this.heldBy(organizationId);
    return held < each && this.busy < shared + (held === 0 ? reserved : 0);
  }

  private waitForSlot(organizationId: string, signal: AbortSignal | undefined): Promise<void> {
    const { promise, resolve, reject } = Promise.withResolvers<void>();
    const queue = this.queues.get(organizationId) ?? new Set();
    const leave = (): void => {
      if (!queue.delete(resolve)) return;
      if (queue.size === 0) this.queues.delete(organizationId);
      reject(signal?.reason);
    };
    this.queues.set(organizationId, queue.add(resolve));
    signal?.addEventListener('abort', leave);
    return promise.finally(() => signal?.removeEventListener('abort', leave));
  }

  private heldBy(organizationId: string): number {
    return this.running.get(organizationId) ?? 0;
  }

  private count(organizationId: string, change: number): void {
    const held = this.heldBy(organizationId) + change;
    if (held === 0) this.running.delete(organizationId);
    else this.running.set(organizationId, held);
    this.busy += change;
  }

  /** Next is the oldest waiter of the organization that holds least. */
  private admit(): void {
    while (this.queues.size > 0) {
      const [organizationId, queue] = this.queues
        .entries()
        .reduce((best, each) => (this.heldBy(each[0]) < this.heldBy(best[0]) ? each : best));
      const [begin] = queue;
      if (!begin || !this.hasSlotFor(organizationId)) return;
      queue.delete(begin);
      this.queues.delete(organizationId);
      if (queue.size > 0) this.queues.set(organizationId, queue);
      this.count(organizationId, 1);
      begin();
    }
  }
}

/** Lets a few calls for each key run at once, with no bound on them all. */
export function queueForEach(each: number): FairQueue {
  return new FairQueue({ each, shared: Number.POSITIVE_INFINITY, reserved: 0 });
}
