import { isListOrObject, type Json } from './json';
import { extensionOf } from './list-extensions';

interface Written {
  text: string;
  /** Of a list, all but the closing bracket. Texts are joined without being copied, but a joined one is copied to be cut. */
  unclosed?: string;
  bytes?: number;
}

const written = new WeakMap<object, Written>();
const WORTH_REMEMBERING = 1_000;

function byteLength(text: string): number {
  return new TextEncoder().encode(text).length;
}

function writeOut(value: Json): Written {
  const extension = extensionOf(value);
  const base = extension && written.get(extension.base);
  if (!base) return { text: JSON.stringify(value) };
  const added = `,${JSON.stringify(extension.added).slice(1, -1)}`;
  const unclosed = (base.unclosed ?? base.text.slice(0, -1)) + added;
  return { text: `${unclosed}]`, unclosed, ...(base.bytes && { bytes: base.bytes + byteLength(added) }) };
}

function writtenOf(value: Json): Written {
  if (!isListOrObject(value)) return { text: JSON.stringify(value) };
  const known = written.get(value);
  if (known) return known;
  const fresh = writeOut(value);
  if (fresh.text.length >= WORTH_REMEMBERING) written.set(value, fresh);
  return fresh;
}

/**
 * `JSON.stringify` for values that are never changed. A step's output is measured, then stored, and then
 * often passed on as it is by the next steps; a large one is written out only once for all that.
 */
export function jsonText(value: Json): string {
  return writtenOf(value).text;
}

const MAX_BYTES_PER_CHARACTER = 3;

export function isLargerThan(value: Json, bytes: number): boolean {
  const known = writtenOf(value);
  if (known.text.length * MAX_BYTES_PER_CHARACTER <= bytes) return false;
  known.bytes ??= byteLength(known.text);
  return known.bytes > bytes;
}
