import { LRUCache } from 'lru-cache';
import type { AdmittedEvent } from '../devices/events';

const MAX_REMEMBERED = 50_000;
// A bridge numbers each device's events in order, so the highest number stands for all before it.
const NUMBERED_ID = /^([\da-f-]{36})\.(\d+)$/;

/** Knows events that came to this bridge before, so that they are counted once. Runs need no such help. */
export class Redeliveries {
  private readonly highest = new LRUCache<string, number>({ max: MAX_REMEMBERED });

  /** Also remembers them. */
  newAmong(events: readonly AdmittedEvent[]): AdmittedEvent[] {
    return events.filter(({ deviceId, id }) => {
      const [, series = id, number = 0] = NUMBERED_ID.exec(id) ?? [];
      const key = `${deviceId} ${series}`;
      const isNew = Number(number) > (this.highest.get(key) ?? -1);
      if (isNew) this.highest.set(key, Number(number));
      return isNew;
    });
  }
}
