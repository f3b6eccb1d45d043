import { z } from 'zod';
import { isObject, type Json, type JsonObject } from '@/lib/json';
import type { ActionReply } from '../device-services';

const MAX_REASON_LENGTH = 1_000;

// What these check has come from a JSON parser, so there is no need to walk it again.
const json = z.custom<Json>();
const jsonObject = z.custom<JsonObject>(isObject, 'Expected an object');

// It is stored as plain text, which cannot hold \u0000.
const reason = z.string().transform((text) => text.slice(0, MAX_REASON_LENGTH).replaceAll('\0', ''));

/** The action went out, and the device did not say that it has done none of it. */
export class Unanswered extends Error {}

export const TIMED_OUT: ActionReply = { success: false, result: {}, error: 'Request timed out' };

export function failedReply(error: string): ActionReply {
  return { success: false, result: null, error };
}

export function unansweredReply(error: string): ActionReply {
  return { ...failedReply(error), isUnanswered: true };
}

export function mayHaveActed({ isUnanswered = false, error }: ActionReply): boolean {
  return isUnanswered || error === TIMED_OUT.error;
}

export const actionReply: z.ZodType<ActionReply> = z.object({
  success: z.boolean(),
  result: json.default(null),
  error: reason.nullable().default(null),
  isUnanswered: z.boolean().optional(),
});

export const actionRequest = z.object({
  deviceId: z.string(),
  action: z.string(),
  parameters: jsonObject.nullable(),
});
export type ActionRequest = z.infer<typeof actionRequest>;

export const settingsMessage = z.object({ deviceId: z.string(), settings: jsonObject });

/** An event as a bridge hands it on. Its id stays the same however often it is delivered. */
const bridgeEvent = z.object({
  id: z.string().min(1).max(200),
  deviceId: z.uuid(),
  event: reason,
  payload: jsonObject,
  at: z.number().min(0).max(Date.UTC(9999)),
});
export type BridgeEvent = z.infer<typeof bridgeEvent>;

const bridgeStatus = z.object({
  online: z.boolean(),
  /** Why it is offline, or what is amiss though it is online. */
  message: reason.nullable(),
  facts: jsonObject.optional(),
});
export type BridgeStatus = z.infer<typeof bridgeStatus>;

/** Events of one device that a bridge had no room for. The times are those of the first and the last. */
const loss = z.object({
  deviceId: z.uuid(),
  count: z.int().positive(),
  from: bridgeEvent.shape.at,
  to: bridgeEvent.shape.at,
});
export type Loss = z.infer<typeof loss>;

/** A device that a bridge must drive. */
const bridgeAssignment = z.object({
  deviceId: z.string(),
  driver: z.string(),
  /** Null for a simulated device. */
  address: z.object({ host: z.string(), port: z.number() }).nullable(),
  settings: jsonObject,
  watches: z.record(z.string(), jsonObject).optional(),
});
export type BridgeAssignment = z.infer<typeof bridgeAssignment>;

export const siteConfiguration = z.object({ digest: z.string(), devices: z.array(bridgeAssignment) });
export type SiteConfiguration = z.infer<typeof siteConfiguration>;

export const siteStatus = z.object({
  /** Of the configuration that it works from. The platform sends the current one if that differs. */
  digest: z.string().nullable(),
  devices: z.record(z.string(), bridgeStatus),
});
export type SiteStatus = z.infer<typeof siteStatus>;

export const siteEvents = z.object({ events: z.array(bridgeEvent) });
export const siteLosses = z.object({ losses: z.array(loss).max(10_000) });
