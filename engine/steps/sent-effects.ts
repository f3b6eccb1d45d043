import { StepError } from '@/model/errors';
import type { Network } from '@/model/network';
import type { Deadline } from './deadline';
import { RUN_TIMEOUT, TIMEOUT } from './failures';

// These say only that no answer came. With 502 and 504, a gateway says so of the server behind it.
const UNANSWERED: string[] = ['NETWORK', TIMEOUT, RUN_TIMEOUT, 'HTTP_502', 'HTTP_504'];

/** What one attempt at a step that is not safe to repeat has sent, which decides what its failure means. */
export class SentEffects {
  private count = 0;

  constructor(private readonly deadline: Deadline) {}

  /** An attempt that has timed out unsent may be made again, so it must stay unsent. */
  readonly mark = (): void => {
    this.deadline.signal.throwIfAborted();
    this.count += 1;
  };

  /** Marks each HTTP request as it goes out, so that no runner can forget to. One that is refused had no effect. */
  watching(network: Network): Network {
    return {
      ...network,
      request: async (request) => {
        const reply = await network.request({ ...request, onSend: this.mark });
        if (reply.status >= 400 && reply.status < 500) this.count -= 1;
        return reply;
      },
    };
  }

  /** How much of its effect the attempt had, given the error that ended it. */
  effectDespite(error: unknown): 'none' | 'partial' | 'unknown' {
    if (this.count === 0 || !(error instanceof StepError)) return 'none';
    return UNANSWERED.includes(error.code) ? 'unknown' : (error.options.effect ?? 'none');
  }
}
