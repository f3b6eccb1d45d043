import { randomBytes } from 'node:crypto';
import type { Json } from '@/lib/json';
import { jsonText } from '@/lib/json-text';
import { LongNumber } from '@/lib/long-number';
import { hasLongNumber } from '@/lib/long-numbers-as-text';

// Neither interpreter's JSON library can be given a number's own digits, so they cross as text behind a mark.

/** Random, so that no text in the data begins with it. */
export function newMark(): string {
  return `${randomBytes(6).toString('hex')}#`;
}

export function withMarks(value: Json, mark: string): string {
  if (!hasLongNumber(value)) return jsonText(value);
  return JSON.stringify(value, function (this: Record<string, Json>, key, written) {
    const given = this[key];
    return given instanceof LongNumber ? mark + given.text : written;
  });
}

export function withoutMarks(json: string, mark: string): string {
  return json.includes(mark) ? json.replace(new RegExp(`"${mark}([-+.\\deE]+)"`, 'g'), '$1') : json;
}
