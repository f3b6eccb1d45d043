/** A small `AbortController` that behaves the same inside Temporal's sandbox and outside it. */
export class Cancellation {
  requested = false;
  private readonly listeners = new Set<() => void>();

  cancel(): void {
    if (this.requested) return;
    this.requested = true;
    for (const listener of this.listeners) listener();
  }

  /** Has `listener` called if cancellation comes, or has come, before `work` ends. */
  async during<Result>(listener: () => void, work: () => Promise<Result>): Promise<Result> {
    this.listeners.add(listener);
    if (this.requested) listener();
    try {
      return await work();
    } finally {
      this.listeners.delete(listener);
    }
  }

  /** Gives `work` a cancellation that follows this one, and that it can also set off for itself. */
  within<Result>(work: (inner: Cancellation) => Promise<Result>): Promise<Result> {
    const inner = new Cancellation();
    return this.during(
      () => inner.cancel(),
      () => work(inner),
    );
  }
}
