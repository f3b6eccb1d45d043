import { queued } from './work-clock';

export interface Slots {
  /** Any organization may use these. There is no bound unless this is given. */
  shared?: number;
  /** These go only to those that have nothing running, so a busy organization never makes a quiet one wait. */
  reserved?: number;
  /** The most that one organization gets. */
  each?: number | ((key: string) => number);
}

/** Gives a slot back. Calling it again does nothing. */
export type Release = () => void;

/** Shares out the slots of something scarce among keys, which mostly are organizations' ids. */
export class FairQueue {
  private readonly used = new Map<string, number>();
  /** By key, and the one that was served longest ago first. None is empty. */
  private readonly queues = new Map<string, Set<(release: Release) => void>>();
  private usedByAll = 0;

  constructor(private readonly slots: Slots) {}

  async during<Result>(
    key: string,
    signal: AbortSignal | undefined,
    work: () => Promise<Result>,
  ): Promise<Result> {
    signal?.throwIfAborted();
    const release = this.tryTake(key) ?? (await this.take(key, signal));
    try {
      signal?.throwIfAborted();
      return await work();
    } finally {
      release();
    }
  }

  tryTake(key: string): Release | undefined {
    return this.hasSlotFor(key) ? this.grant(key) : undefined;
  }

  /** The wait stops the clock of the signal's work, and ends with its reason if it aborts. */
  async take(key: string, signal?: AbortSignal): Promise<Release> {
    signal?.throwIfAborted();
    const free = this.tryTake(key);
    if (free) return free;
    const { promise, resolve, reject } = Promise.withResolvers<Release>();
    const queue = this.queues.get(key) ?? new Set();
    const leave = (): void => {
      if (!queue.delete(resolve)) return;
      if (queue.size === 0) this.queues.delete(key);
      reject(signal?.reason);
    };
    this.queues.set(key, queue.add(resolve));
    signal?.addEventListener('abort', leave);
    return queued(signal, promise).finally(() => signal?.removeEventListener('abort', leave));
  }

  hasSlotFor(key: string): boolean {
    const { shared = Number.POSITIVE_INFINITY, reserved = 0, each = Number.POSITIVE_INFINITY } = this.slots;
    const used = this.usedBy(key);
    const isWithinOwn = used < (typeof each === 'number' ? each : each(key));
    return isWithinOwn && this.usedByAll < shared + (used === 0 ? reserved : 0);
  }

  usedBy(key: string): number {
    return this.used.get(key) ?? 0;
  }

  private grant(key: string): Release {
    let isHeld = true;
    this.count(key, 1);
    return () => {
      if (!isHeld) return;
      isHeld = false;
      this.count(key, -1);
      this.admit();
    };
  }

  private count(key: string, change: number): void {
    const used = this.usedBy(key) + change;
    if (used === 0) this.used.delete(key);
    else this.used.set(key, used);
    this.usedByAll += change;
  }

  /** Next is the oldest waiter of the key that uses least. */
  private admit(): void {
    while (this.queues.size > 0) {
      let next: [string, Set<(release: Release) => void>] | undefined;
      for (const each of this.queues)
        if (this.hasSlotFor(each[0]) && (!next || this.usedBy(each[0]) < this.usedBy(next[0]))) next = each;
      const [begin] = next?.[1] ?? [];
      if (!next || !begin) return;
      const [key, queue] = next;
      queue.delete(begin);
      this.queues.delete(key);
      if (queue.size > 0) this.queues.set(key, queue);
      begin(this.grant(key));
    }
  }
}
