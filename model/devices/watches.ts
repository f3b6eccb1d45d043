import { z } from 'zod';
import type { JsonObject } from '@/lib/json';

/**
 * What a device must report for the published triggers that name it, such as an MQTT broker's topics. By the id of
 * each trigger's process.
 */
export type Watches = Record<string, JsonObject>;

/** Why a watch is not served, or only in part, by the same ids. */
export type WatchFaults = Record<string, string>;

/** Where a bridge puts those among a device's facts. */
export const WATCH_FAULTS = 'triggerFaults';

/** A field of each event that comes of a watch. */
export function watchers(): z.ZodArray<z.ZodString> {
  return z.array(z.string()).meta({ title: 'Processes', description: 'Those whose triggers asked for it.' });
}
