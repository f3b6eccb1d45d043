import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { v4 as randomUuid } from 'uuid';
import { describe } from '@/lib/json';
import { toBase64 } from '@/lib/redaction/spellings';
import { ValueError } from '../syntax/errors';
import { decodeEpc } from '../values/epc';
import { percentEncode } from '../values/escapes';
import { fromJsonText } from '../values/values';
import { type Builtin, builtin } from './builtin';
import { anything, text } from './parameters';

// Hashing, decoding a tag and drawing an id each take about as long as this many plain operations.
const WORK_PER_CALL = 20;

function fromBase64(encoded: string): string {
  try {
    const binary = atob(encoded.replaceAll('-', '+').replaceAll('_', '/'));
    const bytes = new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at));
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    throw new ValueError(`${describe(encoded)} is not UTF-8 text in Base64.`);
  }
}

export const encodingFunctions: Builtin[] = [
  builtin({
    names: ['toJson', 'object.to_json'],
    makesText: true,
    parameters: [anything('value')],
    summary: 'The value as compact JSON.',
    example: ['toJson({qty: [2]})', '{"qty":[2]}'],
    call: ([value]) => JSON.stringify(value),
  }),
  builtin({
    names: ['fromJson'],
    parameters: [text('text')],
    summary: 'The value that the JSON stands for.',
    example: ['fromJson("[1, null]")', [1, null]],
    call: ([value]) => fromJsonText(value.replace(/^\uFEFF/, '')),
  }),
  builtin({
    names: ['base64'],
    makesText: true,
    parameters: [text('text')],
    summary: "The text's UTF-8 bytes in Base64.",
    example: ['base64("dock:3")', 'ZG9jazoz'],
    call: ([value]) => toBase64(value),
  }),
  builtin({
    names: ['fromBase64'],
    parameters: [text('text')],
    summary: 'The text that Base64, plain or URL-safe, stands for.',
    example: ['fromBase64("ZG9jazoz")', 'dock:3'],
    call: ([value]) => fromBase64(value),
  }),
  builtin({
    names: ['urlEncode'],
    makesText: true,
    parameters: [text('text')],
    summary: 'Percent-encodes the text. A URL field does so by itself, and not a second time.',
    example: ['urlEncode("A&B 1")', 'A%26B%201'],
    call: ([value]) => percentEncode(value),
  }),
  builtin({
    names: ['sha256'],
    makesText: true,
    parameters: [text('text')],
    summary: "The SHA-256 of the text's UTF-8 bytes, in lower-case hex.",
    example: ['substring(sha256("abc"), 0, 16)', 'ba7816bf8f01cfea'],
    call: ([value], { budget }) => {
      budget.spend(WORK_PER_CALL + value.length / 4);
      return bytesToHex(sha256(utf8ToBytes(value)));
    },
  }),
  builtin({
    names: ['uuid'],
    parameters: [],
    summary:
      'A new random UUID. For an id that stays the same when a step is tried again, use `$execution.stepKey`.',
    example: ['uuid()', '6f1c0b52-8d3e-4a97-b1f4-2c9e7a5d0e38'],
    varies: true,
    call: (_, { budget }) => {
      budget.spend(WORK_PER_CALL);
      return randomUuid();
    },
  }),
  builtin({
    names: ['epc'],
    parameters: [text('hex')],
    summary:
      "What an RFID tag's EPC says: its `scheme`, `uri` and [the scheme's fields](expressions.md#rfid-tags).",
    example: ['epc("3074257BF7194E4000001A85").gtin', '80614141123458'],
    call: ([hex], { budget }) => {
      budget.spend(WORK_PER_CALL);
      return decodeEpc(hex);
    },
  }),
];
