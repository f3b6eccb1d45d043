import type { Actor } from '@/domain/access/actor';
import { API_LIMITS } from '@/graphql/limits/limits';
import { Refusal } from '@/model/errors';

const RETRY_AFTER_SECONDS = 5;

/** Counts each caller's event streams on this web server, whose memory and sockets they hold. */
export class OpenStreams {
  private readonly counts = new Map<string, number>();

  /** A visitor can subscribe to nothing, so its stream ends by itself and is not counted. */
  claim(caller: Actor | null): Disposable | undefined {
    if (!caller) return undefined;
    const id = caller.key?.id ?? caller.user?.id ?? caller.organizationId;
    if ((this.counts.get(id) ?? 0) >= API_LIMITS.openStreams)
      throw new Refusal(
        'RATE_LIMITED',
        `You have ${API_LIMITS.openStreams} subscriptions open, which is the limit; close one first.`,
        { retryAfterSeconds: RETRY_AFTER_SECONDS },
      );
    this.add(id, 1);
    return { [Symbol.dispose]: () => this.add(id, -1) };
  }

  private add(id: string, change: number): void {
    const count = (this.counts.get(id) ?? 0) + change;
    if (count > 0) this.counts.set(id, count);
    else this.counts.delete(id);
  }
}
