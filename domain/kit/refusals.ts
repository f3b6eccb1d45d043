import type { Logger } from 'pino';
import { isDiskFull, isOutage } from '@/db/errors';
import { Refusal } from '@/model/errors';

export const INTERNAL_MESSAGE = 'Something went wrong inside Millrace; its log says what.';

export function databaseUnavailable(): Refusal {
  return new Refusal('UNAVAILABLE', 'The database is not answering; try again shortly.', {
    retryAfterSeconds: 2,
  });
}

/** What a caller may be told of an error. A fault of our own is logged, and gives undefined. */
export function refusalFor(error: unknown, log: Logger): Refusal | undefined {
  if (error instanceof Refusal) return error;
  if (isDiskFull(error)) {
    log.warn({ err: error }, 'A request was turned away, as a disk is full.');
    return new Refusal('UNAVAILABLE', "The server's disk is full; try again later.", {
      retryAfterSeconds: 30,
    });
  }
  if (isOutage(error)) return databaseUnavailable();
  log.error({ err: error }, 'A request failed.');
  return undefined;
}
