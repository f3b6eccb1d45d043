import { setTimeout } from 'node:timers/promises';
import { willPass } from '@/domain/automation/limits/overloaded';
import { type NewDeadLetter, recordDeadLetters } from '@/domain/floor/devices/dead-letters';
import type { BridgeContext } from '@/domain/floor/intake/context';
import { type ReceivedEvent, receiveEvents } from '@/domain/floor/intake/receive';
import type { BaseContext } from '@/domain/kit/context';
import { INTERNAL_MESSAGE } from '@/domain/kit/refusals';
import { jsonText } from '@/lib/json-text';
import type { Loss } from '@/model/devices/messages';
import { grouped } from '@/model/limits';

/** Each may start a run in memory, so more at once would cost memory and delay the first of them. */
export const EVENTS_AT_ONCE = 1_000;

const PAUSE_MS = 500;
const TRIES = 3;

/** Repeats a write that is safe to repeat until it succeeds. Rejects only once the signal has aborted. */
export async function persistently<Result>(
  { log }: BaseContext,
  signal: AbortSignal,
  write: () => Promise<Result>,
): Promise<Result> {
  for (let failures = 0; ; failures += 1) {
    try {
      return await write();
    } catch (error) {
      if (failures === 0) log.warn({ err: error }, "Could not store devices' messages; trying again.");
      await setTimeout(PAUSE_MS, undefined, { signal });
    }
  }
}

/** Resolves once every event is committed: as its runs, or as a dead letter if we keep failing at it. */
export function storeEvents(
  platform: BridgeContext,
  organizationId: string,
  events: ReceivedEvent[],
  signal: AbortSignal,
): Promise<void> {
  let faults = 0;
  return persistently(platform, signal, async () => {
    try {
      await receiveEvents(platform, events, signal);
    } catch (error) {
      if (signal.aborted || willPass(error) || ++faults < TRIES) throw error;
      platform.log.error({ err: error, organizationId }, "Devices' events could not be taken in.");
      const letters = events.map(({ deviceId, event, payload }) => ({
        organizationId,
        deviceId,
        event,
        reason: INTERNAL_MESSAGE,
        body: jsonText(payload),
      }));
      await recordDeadLetters(platform, organizationId, letters);
    }
  });
}

export function letterOfLoss(
  organizationId: string,
  { deviceId, count, from, to }: Loss,
  place: string,
): NewDeadLetter {
  const [first, last] = [new Date(from).toISOString(), new Date(to).toISOString()];
  const events = count === 1 ? '1 event was' : `${grouped(count)} events were`;
  return {
    organizationId,
    deviceId,
    reason: `${events} dropped between ${first} and ${last}, for lack of room in ${place}.`,
    body: JSON.stringify({ count, from: first, to: last }),
  };
}
