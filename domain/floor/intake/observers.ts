import type { AdmittedEvent } from '../devices/events';
import { keepBoxes } from '../readers/boxes';
import { tallyReads } from '../tasks/observer';
import type { BridgeContext } from './context';

/**
 * Gets each batch of an organization's events, on the one bridge that holds its lease. A device's events come in
 * order, and its next batch only once this one has settled. The acknowledgement waits for the promise. If that or
 * anything else in the intake rejects, or the bridge dies first, the same events come again, to every observer.
 */
export type EventObserver = (
  context: BridgeContext,
  organizationId: string,
  events: readonly AdmittedEvent[],
) => Promise<void>;

export const EVENT_OBSERVERS: readonly EventObserver[] = [
  (context, organizationId, events) => tallyReads(context, context.openTasks, organizationId, events),
  keepBoxes,
  async (context, _organizationId, events) => context.tagStreams.offer(events),
  async (context, organizationId, events) => context.itemTrackers.of(organizationId)?.observe(events),
];
