import { unlessAborted } from '@/model/abort';

/** Lets so many pieces of work run at once. The others wait in their order, until their signal aborts. */
export class Slots {
  private readonly waiting = new Set<() => void>();

  constructor(private free: number) {}

  async use<Result>(signal: AbortSignal, work: () => Promise<Result>): Promise<Result> {
    await this.take(signal);
    try {
      return await work();
    } finally {
      this.release();
    }
  }

  private async take(signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    if (this.free > 0) {
      this.free -= 1;
      return;
    }
    const { promise, resolve } = Promise.withResolvers<void>();
    this.waiting.add(resolve);
    await unlessAborted(promise, signal).catch((reason: unknown) => {
      const wasGivenSlot = !this.waiting.delete(resolve);
      if (wasGivenSlot) this.release();
      throw reason;
    });
  }

  private release(): void {
    const [next] = this.waiting;
    if (!next) this.free += 1;
    else if (this.waiting.delete(next)) next();
  }
}
