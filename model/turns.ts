import { unlessAborted } from './abort';

/** Lets a few calls for each key run at once, and the rest in their order of coming. */
export class Turns {
  private readonly running = new Map<string, { count: number; waiting: (() => void)[] }>();

  constructor(private readonly atOnce: number) {}

  async take<Result>(key: string, signal: AbortSignal, work: () => Promise<Result>): Promise<Result> {
    const line = this.running.get(key) ?? { count: 0, waiting: [] };
    this.running.set(key, line);
    const turn = Promise.withResolvers<void>();
    if (line.count < this.atOnce) {
      line.count += 1;
      turn.resolve();
    } else line.waiting.push(turn.resolve);
    try {
      await unlessAborted(turn.promise, signal);
      return await work();
    } finally {
      // A call that gave up waiting still passes its turn on when it comes.
      void turn.promise.then(() => {
        const next = line.waiting.shift();
        if (next) next();
        else if (--line.count === 0) this.running.delete(key);
      });
    }
  }
}
