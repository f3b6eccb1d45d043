import type { Json } from '@/lib/json';
import { driverInternal, lazily } from './driver-internals';
import { bytesValue, exactNumber, singleFloatValue, utcTime } from './values';

export interface Metadata {
  type: { name: string };
  scale?: number | undefined;
  dataLength?: number | undefined;
}

interface ValueParser {
  readValue(
    buffer: Buffer,
    offset: number,
    metadata: Metadata,
    options: unknown,
  ): { value: unknown; offset: number };
}

const MONEY_SCALE = 4;

function decimalText(units: bigint, scale: number): string {
  const digits = String(units < 0 ? -units : units).padStart(scale + 1, '0');
  const point = digits.length - scale;
  return `${units < 0 ? '-' : ''}${digits.slice(0, point)}${scale > 0 ? '.' : ''}${digits.slice(point)}`;
}

/** `bytes` are the value as TDS sends it, with its length first if its type can be null. */
function exactDecimal(bytes: Buffer, { type: { name }, scale = 0 }: Metadata): string | undefined {
  if (name === 'DecimalN' || name === 'NumericN') {
    const size = BigInt(`0x${Buffer.from(bytes.subarray(2)).reverse().toString('hex')}`);
    return decimalText(bytes[1] === 1 ? size : -size, scale);
  }
  if (!name.startsWith('Money') || bytes.length < 8) return undefined;
  const [high, low] = [bytes.readInt32LE(bytes.length - 8), bytes.readUInt32LE(bytes.length - 4)];
  return decimalText((BigInt(high) << 32n) + BigInt(low), MONEY_SCALE);
}

/** The driver reads decimals and money into doubles, and has no setting against it. */
export const keepDecimalsExact = lazily(() => {
  const parser = driverInternal<ValueParser>('tedious/lib/value-parser');
  const { readValue } = parser;
  parser.readValue = (buffer, offset, metadata, options) => {
    const result = readValue(buffer, offset, metadata, options);
    const exact =
      typeof result.value === 'number' && exactDecimal(buffer.subarray(offset, result.offset), metadata);
    if (exact) result.value = exactNumber(exact);
    return result;
  };
});

/** The driver is told to read every time as UTC, so none is shifted. It keeps what is finer than a millisecond apart. */
function timeValue(date: Date & { nanosecondsDelta?: number }, type: string): string {
  const text = utcTime(
    date,
    date.getUTCMilliseconds() * 1e6 + Math.round((date.nanosecondsDelta ?? 0) * 1e9),
  );
  if (type === 'Date') return text.slice(0, 10);
  if (type === 'Time') return text.slice(11);
  return type === 'DateTimeOffset' ? `${text}Z` : text;
}

export function readValue({
  value,
  metadata: { type, dataLength },
}: {
  value: unknown;
  metadata: Metadata;
}): Json {
  if (value instanceof Date) return timeValue(value, type.name);
  if (value instanceof Uint8Array) return bytesValue(value);
  if (typeof value === 'string' && (type.name === 'BigInt' || type.name === 'IntN'))
    return exactNumber(value);
  const isSingle = type.name === 'Real' || (type.name === 'FloatN' && dataLength === 4);
  return typeof value === 'number' && isSingle ? singleFloatValue(value) : (value as Json);
}
