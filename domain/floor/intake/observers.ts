import type { Platform } from '@/domain/platform';
import type { SeenEvent } from '../devices/activity';
import { keepBoxes } from '../readers/boxes';
import { tallyReads } from '../tasks/observer';

/** An event of a known device that fits its schema. */
export interface AdmittedEvent extends SeenEvent {
  /** The same when the event is delivered again, and different for each of a device's events. */
  id: string;
}

/**
 * Gets each batch of an organization's events, on the one bridge that holds its lease. A device's events come in
 * order, and its next batch only once this one has settled. The acknowledgement waits for the promise. If that or
 * anything else in the intake rejects, or the bridge dies first, the same events come again, to every observer.
 */
export type EventObserver = (
  platform: Platform,
  organizationId: string,
  events: readonly AdmittedEvent[],
) => Promise<void>;

export const EVENT_OBSERVERS: readonly EventObserver[] = [
  tallyReads,
  keepBoxes,
  async (platform, _organizationId, events) => platform.tagStreams.offer(events),
  async (platform, organizationId, events) => platform.itemTrackers.of(organizationId)?.observe(events),
];
