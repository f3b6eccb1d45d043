import { isObject, type Json } from '@/lib/json';
import { isNumeric, toDouble } from '@/lib/long-number';
import type { AdmittedEvent } from './events';

export interface Read {
  deviceId: string;
  /** In upper-case hex. */
  epc: string;
  tid: string | undefined;
  antenna: number | undefined;
  rssi: number | undefined;
  /** How many reads it stands for: 1 or more. */
  count: number;
  atMs: number;
}

/** 496 bits is the most that a tag can have. */
const HEX = /^[0-9a-f]{1,124}$/i;

export function hexIn(value: Json | undefined): string | undefined {
  return typeof value === 'string' && HEX.test(value) ? value.toUpperCase() : undefined;
}

function numberIn(value: Json | undefined): number | undefined {
  return isNumeric(value) ? toDouble(value) : undefined;
}

function tagsIn({ event, payload }: AdmittedEvent): readonly Json[] {
  if (event === 'tagread') return [payload];
  return event === 'tagreads' && !payload.alsoSentSingly && Array.isArray(payload.tags) ? payload.tags : [];
}

/**
 * The reads in a `tagread` or `tagreads` of any device, and none for other events. A reader that sends both marks
 * its batches, so no read is counted twice.
 */
export function readsIn(event: AdmittedEvent): Read[] {
  const reads: Read[] = [];
  for (const tag of tagsIn(event)) {
    if (!isObject(tag)) continue;
    const epc = hexIn(tag.epc);
    if (epc === undefined) continue;
    reads.push({
      deviceId: event.deviceId,
      epc,
      tid: hexIn(tag.tid),
      antenna: numberIn(tag.antenna),
      rssi: numberIn(tag.rssi),
      count: Math.max(1, numberIn(tag.readCount) ?? 1),
      atMs: event.at.getTime(),
    });
  }
  return reads;
}
