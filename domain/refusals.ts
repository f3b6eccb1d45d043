import type { Logger } from 'pino';
import { isOutage } from '@/db/errors';
import { Refusal } from '@/model/errors';

export const INTERNAL_MESSAGE = 'Something went wrong inside Millrace; its log says what.';

/** What a caller may be told of an error. A fault of our own is logged, and gives undefined. */
export function refusalFor(error: unknown, log: Logger): Refusal | undefined {
  if (error instanceof Refusal) return error;
  if (isOutage(error))
    return new Refusal('UNAVAILABLE', 'The database is not answering; try again shortly.', {
      retryAfterSeconds: 2,
    });
  log.error({ err: error }, 'A request failed.');
  return undefined;
}
