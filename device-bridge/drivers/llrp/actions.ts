import { DEFAULT_PULSE_MS, type ReaderParameters } from '@/device-bridge/core/rfid/definition/reader';
import type { Json, JsonObject } from '@/lib/json';
import type { MemoryBank } from './definition/settings';
import type { Reader } from './reader';
import { readWords, type Tag, writeEpc, writeWords } from './tag-memory';

type Place = Tag & { memoryBank: MemoryBank; wordOffset: number };

/** As the definition's request schemas have them. */
interface Parameters extends ReaderParameters {
  encodetag: Tag & { newEpc: string };
  readtagmemory: Place & { wordCount: number };
  writetagmemory: Place & { data: string };
}

type Action<Given> = (reader: Reader, parameters: Given, signal: AbortSignal) => Promise<Json>;

function tagOf(reader: Reader, { epc, accessPassword }: Tag): Tag {
  return { epc: epc.toUpperCase(), accessPassword: accessPassword || reader.accessPassword };
}

const ACTIONS: { [Name in keyof Parameters]: Action<Parameters[Name]> } = {
  async startreading(reader, { duration, antennas = [] }, signal) {
    const activeAntennas = await reader.startReading(antennas, duration && duration * 1_000, signal);
    return { startedAt: new Date().toISOString(), activeAntennas };
  },
  async stopreading(reader, _, signal) {
    const tagsRead = await reader.stopReading(signal);
    return { stoppedAt: new Date().toISOString(), tagsRead };
  },
  async encodetag(reader, parameters, signal) {
    const tag = tagOf(reader, parameters);
    const newEpc = parameters.newEpc.toUpperCase();
    await reader.withTags((perform) => writeEpc(perform, tag, newEpc), signal);
    return { success: true, previousEpc: tag.epc, newEpc };
  },
  async readtagmemory(reader, { memoryBank, wordOffset, wordCount, ...tag }, signal) {
    const data = await reader.withTags(
      (perform) => readWords(perform, tagOf(reader, tag), memoryBank, wordOffset, wordCount),
      signal,
    );
    return { data, memoryBank };
  },
  async writetagmemory(reader, { memoryBank, wordOffset, data, ...tag }, signal) {
    const wordsWritten = await reader.withTags(
      (perform) => writeWords(perform, tagOf(reader, tag), memoryBank, wordOffset, data),
      signal,
    );
    return { success: true, wordsWritten };
  },
  async setgpio(reader, { pin, state }) {
    await reader.outputs.set(pin, state);
    return { pin, state };
  },
  async pulsegpio(reader, { pin, state = true, durationMs = DEFAULT_PULSE_MS }) {
    await reader.outputs.pulse(pin, state, durationMs);
    return { pin, state, durationMs };
  },
};

export async function invoke(
  reader: Reader,
  name: string,
  parameters: JsonObject,
  signal: AbortSignal,
): Promise<Json> {
  if (name === 'simulatepassage') throw new Error('Only a simulated reader can simulate a passage.');
  if (!Object.hasOwn(ACTIONS, name)) throw new Error(`An LLRP reader has no action "${name}".`);
  signal.throwIfAborted();
  return (ACTIONS[name as keyof Parameters] as Action<unknown>)(reader, parameters, signal);
}
