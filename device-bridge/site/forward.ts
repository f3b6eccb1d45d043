import { once } from 'node:events';
import { unlessAborted } from '@/lib/abort';
import type { BrokerLine } from '@/model/devices/broker';
import { type Party, routingKey } from '@/model/devices/routing-keys';
import type { Spool } from './spool';
import type { SpoolingLink } from './spooling-link';

// A confirmation waits for the broker's disk, so later batches must not wait for it.
const MAX_UNCONFIRMED = 64;

/** Sends the spool's batches in order, and removes each once the broker has it. Rejects when the signal aborts. */
export async function forwardBatches(
  { site, spool, link }: { site: Party; spool: Spool; link: SpoolingLink },
  line: BrokerLine,
  stop: AbortSignal,
): Promise<never> {
  const failure = new AbortController();
  const signal = AbortSignal.any([stop, failure.signal]);
  const unconfirmed = new Set<Promise<void>>();
  for (let lastSent = 0; ; ) {
    signal.throwIfAborted();
    const [oldest] = unconfirmed;
    if (oldest && unconfirmed.size >= MAX_UNCONFIRMED) await unlessAborted(oldest, signal);
    const [batch] = spool.after(lastSent, 1);
    if (!batch) {
      await once(link, 'batch', { signal }).catch(() => {});
      continue;
    }
    lastSent = batch.id;
    const confirmed: Promise<void> = line
      .publish({ routingKey: routingKey(site, 'events'), body: `{"events":${batch.events}}` })
      .then(() => {
        if (!stop.aborted) spool.remove(batch.id);
      })
      .catch((error: unknown) => failure.abort(error))
      .finally(() => unconfirmed.delete(confirmed));
    unconfirmed.add(confirmed);
  }
}
