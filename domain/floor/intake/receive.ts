import { describeFaults } from '@/formats/schemas/faults';
import { describe, isObject, type Json, type JsonObject } from '@/lib/json';
import { jsonText } from '@/lib/json-text';
import { suggest } from '@/lib/nearest';
import { type NewDeadLetter, recordDeadLetters } from '../devices/dead-letters';
import type { AdmittedEvent } from '../devices/events';
import type { Route, Routes } from '../devices/routes';
import type { BridgeContext } from './context';
import { fire, type Offer, offerTo } from './firing';
import { EVENT_OBSERVERS } from './observers';

export interface ReceivedEvent {
  /** From the sender's credentials, and never from its message. */
  organizationId: string;
  /** The site whose bridge sent it, which is believed only of its own devices. */
  siteId?: string | undefined;
  /** The same when the event is delivered again, and different for each of a device's events. */
  id: string;
  deviceId: string;
  event: string;
  payload: Json;
  at: Date | string | number;
}

const LATEST_TIME_MS = Date.UTC(9_000, 0);
const DISPLACED_FIELDS = Object.entries({ deviceId: 'payloadDeviceId', deviceName: 'payloadDeviceName' });

/** A device's clock may say anything, and the database takes only so much. */
function timeOf({ at }: ReceivedEvent): Date {
  const time = new Date(at);
  return time.getTime() >= 0 && time.getTime() < LATEST_TIME_MS ? time : new Date();
}

/** Gives the reason if the event cannot be taken in. */
function admit(routes: Routes, received: ReceivedEvent): { route: Route; seen: AdmittedEvent } | string {
  const { id, deviceId, siteId, event, payload } = received;
  const sender = routes.get(deviceId);
  if (!sender) return `There is no device with the id ${describe(deviceId)}.`;
  if (siteId && siteId !== sender.siteId) return 'It came from a site that this device is not at.';
  const route = sender.events.get(event);
  if (!route)
    return `The definition "${sender.definition.name}" has no event called ${describe(event)}${suggest(event, sender.events.keys())}`;
  if (!isObject(payload)) return `The payload must be an object, not ${describe(payload)}.`;
  const faults = route.check(payload);
  if (faults.length > 0) return `The payload does not fit its schema: ${describeFaults(faults, 'it')}.`;
  return { route, seen: { id, deviceId, event, payload, at: timeOf(received) } };
}

/** A gateway may have a `deviceId` of its own to report, such as a sensor's. That becomes `payloadDeviceId`. */
function withOrigin(payload: JsonObject, origin: JsonObject): JsonObject {
  const input = { ...payload, ...origin };
  for (const [field, keptAs] of DISPLACED_FIELDS) {
    const sent = payload[field];
    if (sent !== undefined && sent !== input[field]) input[keptAs] ??= sent;
  }
  return input;
}

async function receiveWithin(
  context: BridgeContext,
  organizationId: string,
  events: ReceivedEvent[],
  signal: AbortSignal,
): Promise<void> {
  const senders = [...new Set(events.map(({ deviceId }) => deviceId))];
  const routes = await context.deviceRoutes.including(context, organizationId, senders);
  const taken: AdmittedEvent[] = [];
  const letters: NewDeadLetter[] = [];
  const offers: Offer[] = [];
  for (const received of events) {
    const { deviceId, event } = received;
    const setAside = (reason: string): number =>
      letters.push({ organizationId, deviceId, event, reason, body: jsonText(received.payload) });
    const admitted = admit(routes, received);
    if (typeof admitted === 'string') {
      setAside(admitted);
      continue;
    }
    const { route, seen } = admitted;
    taken.push(seen);
    if (route.listeners.length === 0) continue;
    const input = withOrigin(seen.payload, route.origin);
    const occurrence = { id: `${deviceId} ${received.id}`, deviceId, input, at: seen.at, setAside };
    for (const listener of route.listeners) {
      const offer = offerTo(context, listener, occurrence);
      if (offer) offers.push(offer);
    }
  }
  const working = [
    fire(context, { organizationId, signal }, offers),
    ...EVENT_OBSERVERS.map((observe) => observe(context, organizationId, taken)),
  ];
  // Even after a failure, so that no observer is given the batch again while it is still at work on it.
  await Promise.all(working).finally(() => Promise.allSettled(working));
  if (letters.length > 0) await recordDeadLetters(context, organizationId, letters);
  context.metrics.deviceEventsReceived(events.length, letters.length);
  const fresh = context.redeliveries.newAmong(taken);
  for (const seen of fresh) context.deviceActivity.noteEvent(organizationId, seen);
  context.deviceTraffic.count(organizationId, fresh);
}

/**
 * The one way in for devices' events. When it resolves, their runs and dead letters are committed, the observers are
 * done, and they may be acknowledged. If it rejects, give it the same events again: none makes a second run. Calls
 * may overlap, if they are for different devices. The signal ends the wait for heavy rules.
 */
export async function receiveEvents(
  context: BridgeContext,
  events: readonly ReceivedEvent[],
  signal: AbortSignal = new AbortController().signal,
): Promise<void> {
  const byOrganization = Map.groupBy(events, ({ organizationId }) => organizationId);
  await Promise.all(
    [...byOrganization].map(([organizationId, own]) => receiveWithin(context, organizationId, own, signal)),
  );
}
