import { setImmediate } from 'node:timers/promises';

interface Turn {
  result: Promise<unknown>;
  hasBegun: boolean;
}

/**
 * Lets callers who want the same thing share one query. It is no cache: each gets a query that began after it asked,
 * so a key that has been revoked, or a version that has been published, counts at once on every machine.
 */
export class SharedReads {
  private readonly latest = new Map<string, Turn>();

  /** The result is shared too, and must not be changed. */
  share<Result>(subject: string, read: () => Promise<Result>): Promise<Result> {
    const previous = this.latest.get(subject);
    if (previous && !previous.hasBegun) return previous.result as Promise<Result>;

    const take = async (): Promise<Result> => {
      await previous?.result.catch(() => {});
      // Lets in all that is ready in this turn of the event loop.
      await setImmediate();
      turn.hasBegun = true;
      try {
        return await read();
      } finally {
        if (this.latest.get(subject) === turn) this.latest.delete(subject);
      }
    };
    const turn = { result: take(), hasBegun: false };
    this.latest.set(subject, turn);
    return turn.result;
  }
}
