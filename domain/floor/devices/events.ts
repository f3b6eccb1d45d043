import type { JsonObject } from '@/lib/json';

/** An event of a known device that fits its schema. */
export interface AdmittedEvent {
  /** The same when the event is delivered again, and different for each of a device's events. */
  id: string;
  deviceId: string;
  event: string;
  payload: JsonObject;
  at: Date;
}
