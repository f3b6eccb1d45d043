import { randomInt } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import { fullGtin, GTIN_FORM } from '@/lib/epc';
import { describe, type JsonObject } from '@/lib/json';
import { OneAtATime } from '@/lib/one-at-a-time';
import { grouped } from '@/model/limits';
import { MAX_PASSING_TAGS, type Passage } from '../definition/passage';
import { epcOfProduct } from './field';
import type { SimulatedReader } from './simulated-reader';

const BARRIER_PIN = 1;
/** Before and after the reads: time to debounce the barrier, and to start a reader that waits for it. */
const MARGIN_MS = 300;

function tagsOf({ products = [], epcs = [] }: Passage): string[] {
  if (products.reduce((sum, { quantity }) => sum + quantity, epcs.length) > MAX_PASSING_TAGS)
    throw new Error(`A simulated passage has at most ${grouped(MAX_PASSING_TAGS)} tags.`);
  let serial = randomInt(2 ** 37);
  const made = products.flatMap(({ gtin: written, quantity }) => {
    const gtin = fullGtin(written);
    if (!gtin) throw new Error(`${describe(written)} is not ${GTIN_FORM}.`);
    return Array.from({ length: quantity }, () => epcOfProduct(gtin, serial++));
  });
  return [...epcs.map((epc) => epc.toUpperCase()), ...made];
}

async function pass(reader: SimulatedReader, passage: Passage): Promise<JsonObject> {
  const tags = tagsOf(passage);
  const unshield = reader.shield();
  reader.setGpi(BARRIER_PIN, true);
  await pause(MARGIN_MS);
  const epcs = tags.filter((epc) => reader.sendRead({ epc, antenna: passage.antenna }));
  await pause(MARGIN_MS);
  reader.setGpi(BARRIER_PIN, false);
  await pause(MARGIN_MS);
  unshield();
  return { epcs };
}

/** Carries boxes past the reader, one at a time, with its other tags out of view. */
export function passagesAt(
  reader: SimulatedReader,
): (passage: Passage, signal: AbortSignal) => Promise<JsonObject> {
  const passages = new OneAtATime();
  return (passage, signal) => passages.run(() => pass(reader, passage), signal);
}
