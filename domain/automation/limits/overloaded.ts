import { isOutage } from '@/db/errors';
import { Refusal } from '@/model/errors';

/** Nothing was done, for lack of room. It is a 429 where the caller's own share is used up, and otherwise a 503. */
export class Overloaded extends Refusal {
  constructor(whose: 'own quota' | 'whole server', cause: string, retryAfterSeconds: number) {
    super(
      whose === 'own quota' ? 'RATE_LIMITED' : 'UNAVAILABLE',
      `${cause}; try again in ${retryAfterSeconds} s.`,
      {
        retryAfterSeconds,
      },
    );
  }
}

/** The fault lies not with what was sent, which will be taken when it is sent again later. */
export function willPass(error: unknown): boolean {
  return error instanceof Overloaded || isOutage(error);
}
