interface Waiter {
  organizationId: string;
  begin(): void;
}

/**
 * Bounds work that is heavy. Any organization may use the `shared` places. The `reserved` ones go only to those
 * that have nothing running, so a busy organization never makes a quiet one wait.
 */
export class FairTurns {
  private readonly running = new Map<string, number>();
  private readonly waiting = new Set<Waiter>();
  private busy = 0;

  constructor(private readonly places: { shared: number; reserved: number }) {}

  async during<Result>(
    organizationId: string,
    signal: AbortSignal,
    work: () => Promise<Result>,
  ): Promise<Result> {
    await this.take(organizationId, signal);
    try {
      signal.throwIfAborted();
      return await work();
    } finally {
      this.count(organizationId, -1);
      this.admit();
    }
  }

  private take(organizationId: string, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const { promise, resolve, reject } = Promise.withResolvers<void>();
    const waiter = { organizationId, begin: resolve };
    const leave = (): void => {
      if (this.waiting.delete(waiter)) reject(signal.reason);
    };
    this.waiting.add(waiter);
    signal.addEventListener('abort', leave);
    this.admit();
    return promise.finally(() => signal.removeEventListener('abort', leave));
  }

  private heldBy({ organizationId }: Pick<Waiter, 'organizationId'>): number {
    return this.running.get(organizationId) ?? 0;
  }

  private count(organizationId: string, change: number): void {
    const held = this.heldBy({ organizationId }) + change;
    if (held === 0) this.running.delete(organizationId);
    else this.running.set(organizationId, held);
    this.busy += change;
  }

  /** Next is the oldest waiter of the organization that holds least. */
  private admit(): void {
    const { shared, reserved } = this.places;
    while (this.waiting.size > 0) {
      const next = this.waiting
        .values()
        .reduce((best, each) => (this.heldBy(each) < this.heldBy(best) ? each : best));
      if (this.busy >= shared + (this.heldBy(next) === 0 ? reserved : 0)) return;
      this.waiting.delete(next);
      this.count(next.organizationId, 1);
      next.begin();
    }
  }
}
