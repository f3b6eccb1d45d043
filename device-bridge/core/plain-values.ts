import { describe, isListOrObject, type Json } from '@/lib/json';
import { isNumeric, readNumber } from '@/lib/long-number';

// Between JSON and the fixed-size values that controllers hold. An error here ends a sentence such as "It takes …".

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export class UnfitValue extends Error {
  constructor(wanted: string, given: Json) {
    super(`${wanted}, not ${describe(given)}`);
  }
}

export function toInteger(value: Json, bits: number, isSigned: boolean): bigint {
  const size = 1n << BigInt(bits);
  const [min, max] = isSigned ? [-size / 2n, size / 2n - 1n] : [0n, size - 1n];
  // A double that large has lost digits already.
  const isRounded = typeof value === 'number' && !Number.isSafeInteger(value);
  const digits = isRounded || isListOrObject(value) ? '' : String(value).trim();
  const whole = /^[+-]?\d{1,20}$/.test(digits) ? BigInt(digits) : undefined;
  if (whole !== undefined && whole >= min && whole <= max) return whole;
  throw new UnfitValue(`a whole number from ${min} to ${max}`, value);
}

export function toFloat(value: Json, bits: 32 | 64): number {
  const isNumber = isNumeric(value) || (typeof value === 'string' && DECIMAL.test(value.trim()));
  const number = Number(value);
  if (isNumber && Number.isFinite(bits === 32 ? Math.fround(number) : number)) return number;
  throw new UnfitValue(`a number that fits ${bits} bits`, value);
}

export function toBoolean(value: Json): boolean {
  const word = typeof value === 'object' ? '' : String(value).trim().toLowerCase();
  if (!['true', 'false', '1', '0'].includes(word)) throw new UnfitValue('true or false', value);
  return word === 'true' || word === '1';
}

export function toPlainText(value: Json): string {
  if (value === null || isListOrObject(value)) throw new UnfitValue('text', value);
  return String(value);
}

export function toBytes(value: Json): Buffer {
  const bytes = typeof value === 'string' ? Buffer.from(value, 'base64') : undefined;
  // The decoder skips what it does not know, so only the way back shows that all was read.
  if (
    bytes?.toString('base64url') ===
    String(value)
      .replace(/\s|=+\s*$/g, '')
      .replaceAll('+', '-')
      .replaceAll('/', '_')
  )
    return bytes as Buffer;
  throw new UnfitValue('bytes in base64', value);
}

export function fromInteger(value: bigint): Json {
  return readNumber(String(value));
}

/** A single-precision 23.1 stays 23.1, and not 23.100000381469727. JSON has no NaN or Infinity, so those are text. */
export function fromFloat(value: number, bits: 32 | 64): Json {
  if (!Number.isFinite(value)) return String(value);
  for (let digits = 1; bits === 32 && digits <= 9; digits += 1) {
    const shorter = Number(value.toPrecision(digits));
    if (Math.fround(shorter) === value) return shorter;
  }
  return value;
}

/** Says whose value it was that did not fit. */
export function fitting<Value>(subject: string, convert: () => Value): Value {
  try {
    return convert();
  } catch (error) {
    throw error instanceof UnfitValue ? new Error(`${subject} takes ${error.message}.`) : error;
  }
}
