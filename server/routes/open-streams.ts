import type { Actor } from '@/domain/access/actor';
import { API_LIMITS } from '@/graphql/limits/limits';
import { Quota } from '@/lib/quota';
import { Refusal } from '@/model/errors';

const RETRY_AFTER_SECONDS = 5;

/** Counts each caller's event streams on this web server, whose memory and sockets they hold. */
export class OpenStreams {
  private readonly quota = new Quota({ each: API_LIMITS.openStreams, all: Number.POSITIVE_INFINITY });

  /** A visitor can subscribe to nothing, so its stream ends by itself and is not counted. */
  claim(caller: Actor | null): Disposable | undefined {
    if (!caller) return undefined;
    const id = caller.key?.id ?? caller.user?.id ?? caller.organizationId;
    if (this.quota.shortage(id, 1))
      throw new Refusal(
        'RATE_LIMITED',
        `You have ${API_LIMITS.openStreams} subscriptions open, which is the limit; close one first.`,
        { retryAfterSeconds: RETRY_AFTER_SECONDS },
      );
    this.quota.take(id, 1);
    return { [Symbol.dispose]: () => this.quota.giveBack(id, 1) };
  }
}
