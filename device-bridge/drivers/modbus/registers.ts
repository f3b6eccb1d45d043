import { isUtf8 } from 'node:buffer';
import {
  fromFloat,
  fromInteger,
  toFloat,
  toInteger,
  toPlainText,
  UnfitValue,
} from '@/device-bridge/core/plain-values';
import type { Json } from '@/lib/json';
import type { ModbusOrder, ModbusType } from './definition';

export interface Layout {
  type: ModbusType;
  byteOrder: ModbusOrder;
  wordOrder: ModbusOrder;
}

function bitsOf(type: ModbusType): number {
  return type === 'text' ? 16 : Number(type.slice(-2));
}

export function registersPerValue(type: ModbusType): number {
  return bitsOf(type) / 16;
}

/** Between one value as the device holds it and high-first order. It is its own inverse. */
function reordered(bytes: Buffer, { type, byteOrder, wordOrder }: Layout): Buffer {
  const copy = Buffer.from(bytes);
  // Text runs from its first register to its last, whatever numbers do.
  if (wordOrder === 'lowFirst' && type !== 'text') copy.reverse().swap16();
  return byteOrder === 'lowFirst' ? copy.swap16() : copy;
}

function numberIn(bytes: Buffer, type: ModbusType): Json {
  if (type === 'float32') return fromFloat(bytes.readFloatBE(), 32);
  if (type === 'float64') return fromFloat(bytes.readDoubleBE(), 64);
  const unsigned = BigInt(`0x${bytes.toString('hex')}`);
  return fromInteger(type.startsWith('u') ? unsigned : BigInt.asIntN(bitsOf(type), unsigned));
}

function bytesOf(value: Json, type: ModbusType): Buffer {
  const bits = bitsOf(type);
  const bytes = Buffer.alloc(bits / 8);
  if (type === 'float32') bytes.writeFloatBE(toFloat(value, 32));
  else if (type === 'float64') bytes.writeDoubleBE(toFloat(value, 64));
  else {
    const unsigned = BigInt.asUintN(bits, toInteger(value, bits, !type.startsWith('u')));
    bytes.write(unsigned.toString(16).padStart(bits / 4, '0'), 'hex');
  }
  return bytes;
}

/** It ends at the first zero byte. Devices that do not write UTF-8 mostly write Latin-1. */
function textIn(bytes: Buffer): string {
  const end = bytes.indexOf(0);
  const used = end < 0 ? bytes : bytes.subarray(0, end);
  return used.toString(isUtf8(used) ? 'utf8' : 'latin1').trimEnd();
}

export function decodeRegisters(bytes: Buffer, layout: Layout): Json[] {
  if (layout.type === 'text') return [textIn(reordered(bytes, layout))];
  const size = bitsOf(layout.type) / 8;
  return Array.from({ length: bytes.length / size }, (_, index) =>
    numberIn(reordered(bytes.subarray(index * size, (index + 1) * size), layout), layout.type),
  );
}

/** Text is padded with zero bytes to `textRegisters`, so that nothing of a longer one is left behind. */
export function encodeRegisters(value: Json, layout: Layout, textRegisters?: number): Buffer {
  if (layout.type !== 'text')
    return Buffer.concat([value].flat().map((each) => reordered(bytesOf(each, layout.type), layout)));
  const text = Buffer.from(toPlainText(value));
  const size = 2 * (textRegisters ?? Math.max(1, Math.ceil(text.length / 2)));
  if (text.length > size) throw new UnfitValue(`text of at most ${size} bytes`, value);
  return reordered(Buffer.concat([text], size), layout);
}

export function wordsIn(bytes: Buffer): number[] {
  return Array.from({ length: bytes.length / 2 }, (_, index) => bytes.readUInt16BE(2 * index));
}
