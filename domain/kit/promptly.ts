import { databaseUnavailable } from './refusals';

// Five seconds, counted in ticks, so that a stall of this process is not taken for one of the database.
const TICK_MS = 500;
const MAX_TICKS = 10;

/**
 * Refuses a request whose look-up gets no answer, as from a database that is paused. The look-up goes on unheard, so
 * this is not for a write that the caller would be wrong to send again.
 */
export function promptly<Result>(lookUp: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    let ticks = 0;
    const timer = setInterval(() => {
      if (++ticks < MAX_TICKS) return;
      clearInterval(timer);
      reject(databaseUnavailable());
    }, TICK_MS);
    lookUp.then(resolve, reject).finally(() => clearInterval(timer));
  });
}
