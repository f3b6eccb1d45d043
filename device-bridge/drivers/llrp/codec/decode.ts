import { CUSTOM, type Entry, EXTENSIONS, MESSAGES, PARAMETERS } from './catalogue';
import { Cursor, hexOf, MalformedLlrp } from './cursor';
import { HEADER_BYTES, headerOf } from './frames';
import { IMPINJ } from './impinj';
import type { AnyMessage } from './types';

type Values = Record<string, unknown>;

/** The standard nests seven deep, but a parameter's error may hold another without end. */
const DEEPEST = 32;
const HAS_NO_LENGTH = 0x80;

function append(values: Values, key: string, value: unknown): void {
  const list = values[key];
  if (Array.isArray(list)) list.push(value);
  else values[key] = [value];
}

function place(parent: Entry, values: Values, name: string, value: Values): void {
  const isList = parent.children.get(name) ?? EXTENSIONS.get(name);
  if (isList) append(values, name, value);
  else if (isList === false && values[name] === undefined) values[name] = value;
  else append(values, 'Unexpected', { [name]: value });
}

function readFields(entry: Entry, cursor: Cursor, values: Values): Values {
  for (const [name, field] of entry.fields) values[name] = field.read(cursor, values);
  return values;
}

function readBody(entry: Entry, bytes: Buffer, start: number, end: number, depth: number): Values {
  if (depth > DEEPEST) throw new MalformedLlrp(`parameters are nested more than ${DEEPEST} deep`);
  const cursor = new Cursor(bytes, start, end, entry.name);
  const values = readFields(entry, cursor, {});
  while (cursor.at < end) {
    if (bytes.readUInt8(cursor.at) & HAS_NO_LENGTH) readShortParameter(entry, values, cursor);
    else readLongParameter(entry, values, cursor, depth + 1);
  }
  return values;
}

function readShortParameter(parent: Entry, values: Values, cursor: Cursor): void {
  const type = cursor.bytes.readUInt8(cursor.take(1)) - HAS_NO_LENGTH;
  const entry = PARAMETERS.byType.get(type);
  if (entry) place(parent, values, entry.name, readFields(entry, cursor, {}));
  // There is no telling where it ends, so the rest of its parent goes with it.
  else append(values, 'Unknown', { Type: type, Data: cursor.hex(cursor.end - cursor.at) });
}

function readLongParameter(parent: Entry, values: Values, cursor: Cursor, depth: number): void {
  const { bytes } = cursor;
  const head = cursor.take(4);
  const type = bytes.readUInt16BE(head) & 0x3ff;
  const length = bytes.readUInt16BE(head + 2);
  const entry = PARAMETERS.byType.get(type);
  if (length < 4 || head + length > cursor.end)
    throw new MalformedLlrp(
      `${entry?.name ?? `parameter ${type}`} in ${parent.name} claims ${length} bytes, where 4 to ${cursor.end - head} are possible`,
    );
  const start = cursor.take(length - 4);
  const extension =
    type === CUSTOM && readImpinj(PARAMETERS.byImpinjSubtype, 4, bytes, start, cursor.at, depth);
  if (extension) place(parent, values, extension.name, extension.values);
  else if (entry) place(parent, values, entry.name, readBody(entry, bytes, start, cursor.at, depth));
  else append(values, 'Unknown', { Type: type, Data: hexOf(bytes, start, cursor.at) });
}

/** Layouts change with Impinj's firmware, so one that does not fit is left as bytes, like another vendor's. */
function readImpinj(
  bySubtype: Map<number, Entry>,
  subtypeBytes: number,
  bytes: Buffer,
  start: number,
  end: number,
  depth: number,
): { name: string; values: Values } | undefined {
  const body = start + 4 + subtypeBytes;
  if (body > end || bytes.readUInt32BE(start) !== IMPINJ) return undefined;
  const entry = bySubtype.get(bytes.readUIntBE(start + 4, subtypeBytes));
  try {
    return entry && { name: entry.name, values: readBody(entry, bytes, body, end, depth) };
  } catch (error) {
    if (error instanceof MalformedLlrp) return undefined;
    throw error;
  }
}

/** Takes one whole frame, as `Framer` gives it. Throws only `MalformedLlrp`. */
export function decodeMessage(frame: Buffer): AnyMessage {
  const { type, id, version } = headerOf(frame);
  const entry = MESSAGES.byType.get(type);
  if (!entry) return { type: 'UNKNOWN', id, version, MessageType: type, Data: hexOf(frame, HEADER_BYTES) };
  const extension =
    type === CUSTOM && readImpinj(MESSAGES.byImpinjSubtype, 1, frame, HEADER_BYTES, frame.length, 0);
  const { name, values } = extension || {
    name: entry.name,
    values: readBody(entry, frame, HEADER_BYTES, frame.length, 0),
  };
  return { type: name, id, version, ...values } as AnyMessage;
}
