import { setTimeout } from 'node:timers/promises';
import { isOutage } from '@/db/errors';
import { queued } from '@/lib/work-clock';
import { isNamedCode } from '@/model/error-codes';
import { codeOf, HostFault, messageOf, Refusal, StepError } from '@/model/errors';

const OUTAGE_TIMEOUT_MS = 60_000;
const PAUSE_MS = 500;
const DEADLOCK = '40P01';

/** A step's own error may have a code such as `CONNECTION` too, but that is about another system. */
function isOurOutage(error: unknown): boolean {
  return isOutage(error) && !(error instanceof StepError);
}

/** Repeats what is safe to repeat while the database is away: for a minute, and then for as long as it `mayGoOn`. */
export async function throughOutage<Result>(
  query: () => Promise<Result>,
  mayGoOn: () => boolean = () => false,
): Promise<Result> {
  const giveUpAt = Date.now() + OUTAGE_TIMEOUT_MS;
  for (;;) {
    try {
      return await query();
    } catch (error) {
      if (!isOurOutage(error) || (Date.now() > giveUpAt && !mayGoOn())) throw error;
      await setTimeout(PAUSE_MS);
    }
  }
}

/** As `throughOutage`, and none of its time counts against the timeouts of the signal's work. */
export function untimed<Result>(
  signal: AbortSignal | undefined,
  query: () => Promise<Result>,
): Promise<Result> {
  return queued(signal, throughOutage(query));
}

/** An outage or a deadlock says nothing of the step, and is the host's to deal with. Any other fault would only come again. */
export function throwToStep(error: unknown): never {
  if (error instanceof Refusal) {
    const { code, message } = error;
    if (code === 'UNAVAILABLE') throw new StepError(code, message, { retryable: true });
    throw new StepError(isNamedCode(code) ? code : 'BAD_INPUT', message);
  }
  const isPassing = isOurOutage(error) || codeOf(error) === DEADLOCK;
  throw isPassing ? new HostFault(messageOf(error), { cause: error }) : error;
}

/** For what a runner asks of our own parts. A short outage is waited out in place, as the step may be unsafe to begin again. */
export function forStep<Result>(work: () => Promise<Result>): Promise<Result> {
  return throughOutage(work).catch(throwToStep);
}
