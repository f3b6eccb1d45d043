import { setTimeout } from 'node:timers/promises';
import type { Actor } from '@/domain/access/actor';
import { Refusal } from '@/model/errors';
import { Context } from './context';

const RECHECK_MS = 3_000;

type Check = (caller: Actor | null) => unknown;

/** Brings the context's caller up to date, and gives the reason if it may listen no longer. */
async function recheck(context: Context, check: Check): Promise<Refusal | undefined> {
  try {
    const caller = await context.visit.callerNow();
    check(caller);
    if (caller?.organizationId !== context.actor.organizationId)
      return new Refusal('FORBIDDEN', 'You have switched to another organization.');
    context.caller = caller;
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** Undefined if it is still pending when the next check is due. */
async function soon<Value>(pending: Promise<Value>): Promise<Value | undefined> {
  const settled = new AbortController();
  try {
    return await Promise.race([pending, setTimeout(RECHECK_MS, undefined, { signal: settled.signal })]);
  } finally {
    settled.abort();
  }
}

/**
 * Passes on a subscription's events for as long as its caller passes the check, which is made again before
 * each event and every few seconds. The last event of one that is cut off is the `Refusal`.
 */
export async function whileAllowed(
  context: Context,
  check: Check,
  subscribe: (context: Context) => unknown,
): Promise<AsyncGenerator<unknown>> {
  const { platform, caller, origin, signal, visit } = context;
  // A source that waits for its next event can be stopped only through its signal.
  const ended = new AbortController();
  const source = await subscribe(
    new Context(platform, caller, origin, AbortSignal.any([signal, ended.signal]), visit),
  );
  const events = (source as AsyncIterable<unknown>)[Symbol.asyncIterator]();

  async function* allowed(): AsyncGenerator<unknown> {
    try {
      for (let pending = events.next(); !signal.aborted; ) {
        const event = await soon(pending);
        if (event?.done) return;
        const refusal = await recheck(context, check);
        if (refusal) return yield refusal;
        if (!event) continue;
        yield event.value;
        pending = events.next();
      }
    } finally {
      ended.abort();
      events
        .return?.()
        .catch((error: unknown) => platform.log.warn({ err: error }, 'A subscription did not close.'));
    }
  }
  return allowed();
}
