import { CUSTOM, type Entry, EXTENSIONS, FIRST_TYPE_WITH_LENGTH, MESSAGES, PARAMETERS } from './catalogue';
import { Writer } from './cursor';
import { IMPINJ } from './impinj';
import type { Body, MessageType } from './types';

type Values = Record<string, unknown>;

const VERSION = 1;

function entryNamed(entries: Map<string, Entry>, name: string): Entry {
  const entry = entries.get(name);
  if (!entry) throw new Error(`LLRP has no ${name}.`);
  return entry;
}

function writeBody(writer: Writer, entry: Entry, values: Values): void {
  for (const [name, field] of entry.fields) field.write(writer, values[name]);
  for (const name of entry.children.keys()) writeChildren(writer, name, values[name]);
  for (const name in values) if (EXTENSIONS.has(name)) writeChildren(writer, name, values[name]);
}

function writeChildren(writer: Writer, name: string, given: unknown): void {
  if (given === undefined) return;
  const entry = entryNamed(PARAMETERS.byName, name);
  for (const values of Array.isArray(given) ? given : [given]) writeParameter(writer, entry, values);
}

function writeParameter(writer: Writer, entry: Entry, values: Values): void {
  if (!entry.isImpinj && entry.number < FIRST_TYPE_WITH_LENGTH) {
    writer.unsigned(0x80 | entry.number, 1);
    writeBody(writer, entry, values);
    return;
  }
  const start = writer.length;
  writer.unsigned(entry.isImpinj ? CUSTOM : entry.number, 2);
  writer.unsigned(0, 2);
  if (entry.isImpinj) {
    writer.unsigned(IMPINJ, 4);
    writer.unsigned(entry.number, 4);
  }
  writeBody(writer, entry, values);
  writer.overwrite(start + 2, writer.length - start, 2);
}

export function encodeMessage<Type extends MessageType>(type: Type, id: number, body: Body<Type>): Buffer {
  const entry = entryNamed(MESSAGES.byName, type);
  const writer = new Writer();
  writer.unsigned((VERSION << 10) | (entry.isImpinj ? CUSTOM : entry.number), 2);
  writer.unsigned(0, 4);
  writer.unsigned(id, 4);
  if (entry.isImpinj) {
    writer.unsigned(IMPINJ, 4);
    writer.unsigned(entry.number, 1);
  }
  writeBody(writer, entry, body as Values);
  writer.overwrite(2, writer.length, 4);
  return writer.finish();
}
