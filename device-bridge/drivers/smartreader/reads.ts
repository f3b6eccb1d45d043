import type { TagRead } from '@/device-bridge/core/rfid/tag-batches';
import { describe, isObject, type Json, type JsonObject } from '@/lib/json';
import { isNumeric } from '@/lib/long-number';

const HEX = /^[\da-f]{2,124}$/i;
const LAST_DATE_MS = Date.UTC(9999, 0);

/** The reader's events in one message, which may be one event, or lists of them. */
export function eventsIn(message: Json): JsonObject[] {
  return Array.isArray(message) ? message.flatMap(eventsIn) : isObject(message) ? [message] : [];
}

function isSet(flag: Json | undefined): boolean {
  return flag === true || flag === 1 || flag === 'true' || flag === '1';
}

function numberOf(value: Json | undefined): number {
  return isNumeric(value) || (typeof value === 'string' && value.trim()) ? Number(value) : Number.NaN;
}

function readOf(epc: string, { tid, peakRssi, antennaPort, firstSeenTimestamp }: JsonObject): TagRead {
  const [rssi, antenna, ms] = [
    numberOf(peakRssi),
    numberOf(antennaPort),
    numberOf(firstSeenTimestamp) / 1_000,
  ];
  return {
    epc: epc.toUpperCase(),
    ...(typeof tid === 'string' && HEX.test(tid) && { tid: tid.toUpperCase() }),
    ...(Number.isFinite(rssi) && { rssi }),
    ...(Number.isInteger(antenna) && antenna > 0 && { antenna }),
    readCount: 1,
    ...(ms > 0 && ms < LAST_DATE_MS && { readerTimestamp: new Date(ms).toISOString() }),
  };
}

/** Heartbeats and status events come in the same list as reads, and may have something in `epc`. */
export function readsIn(event: JsonObject, warn: (message: string) => void): TagRead[] {
  return eventsIn(event.tag_reads ?? event).flatMap((entry) => {
    const { epc, isHeartBeat, isInventoryStatus } = entry;
    if (!epc || isSet(isHeartBeat) || isSet(isInventoryStatus)) return [];
    if (typeof epc === 'string' && HEX.test(epc)) return [readOf(epc, entry)];
    warn(`A read was skipped, as its EPC is not hex: ${describe(epc)}.`);
    return [];
  });
}
