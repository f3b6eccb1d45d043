import { z } from 'zod';
import type { NewDeadLetter } from '@/domain/floor/devices/dead-letters';
import type { ReceivedEvent } from '@/domain/floor/intake/receive';
import { readMessage } from '@/domain/floor/transport/read-message';
import { describe, isObject, type Json } from '@/lib/json';
import type { BrokerAccount, Delivery } from '@/model/devices/broker';
import { MESSAGE_BYTES } from '@/model/devices/limits';
import { type SiteStatus, siteEvents, siteLosses, siteStatus } from '@/model/devices/messages';
import { messageOf, Refusal } from '@/model/errors';
import { letterOfLoss } from './store-events';

/** What a message from the broker comes to. */
export type Reading =
  | { events: ReceivedEvent[]; needsId?: boolean }
  | { letters: NewDeadLetter[] }
  | { status: SiteStatus }
  | { asksForSettings: true };

const EVENTS = 'events.';
const SITE_MESSAGE_BYTES = 2 * MESSAGE_BYTES;
const KEPT_BYTES = 16_000;

// Its `tenantId` and `deviceId` are not read: who sent it is known from the credentials.
const envelope = z.object({
  payload: z.custom<Json>(isObject, 'must be an object.'),
  id: z.union([z.string().max(200), z.number()]).nullish(),
  timestamp: z.unknown().optional(),
});

function readFromDevice(
  { organizationId, id: deviceId }: BrokerAccount,
  topic: string,
  delivery: Delivery,
): Reading {
  if (topic === 'settings.request') return { asksForSettings: true };
  if (!topic.startsWith(EVENTS)) throw new Refusal('BAD_INPUT', `A device cannot send ${describe(topic)}.`);
  const message = readMessage(delivery.body, envelope);
  const id = String(message.id ?? '') || delivery.messageId || '';
  const at = typeof message.timestamp === 'string' ? message.timestamp : Date.now();
  const event = topic.slice(EVENTS.length);
  return {
    events: [{ organizationId, deviceId, id, event, payload: message.payload, at }],
    needsId: id === '',
  };
}

function readFromSite(
  { organizationId, id: siteId }: BrokerAccount,
  topic: string,
  { body }: Delivery,
): Reading {
  if (topic === 'status') return { status: readMessage(body, siteStatus, SITE_MESSAGE_BYTES) };
  if (topic === 'losses') {
    const { losses } = readMessage(body, siteLosses);
    return { letters: losses.map((loss) => letterOfLoss(organizationId, loss, "the site's spool")) };
  }
  if (topic !== 'events') throw new Refusal('BAD_INPUT', `A site cannot send ${describe(topic)}.`);
  const { events } = readMessage(body, siteEvents, SITE_MESSAGE_BYTES);
  return { events: events.map((event) => ({ ...event, organizationId, siteId })) };
}

export function deadLetterOf(
  sender: Pick<BrokerAccount, 'organizationId' | 'id'>,
  topic: string,
  { body }: Delivery,
  reason: string,
): NewDeadLetter {
  return {
    organizationId: sender.organizationId,
    deviceId: sender.id,
    event: topic.startsWith(EVENTS) ? topic.slice(EVENTS.length) : null,
    reason,
    body: new TextDecoder().decode(body.subarray(0, KEPT_BYTES)),
  };
}

export function readDelivery(sender: BrokerAccount, topic: string, delivery: Delivery): Reading {
  try {
    return (sender.kind === 'site' ? readFromSite : readFromDevice)(sender, topic, delivery);
  } catch (error) {
    return { letters: [deadLetterOf(sender, topic, delivery, messageOf(error))] };
  }
}
