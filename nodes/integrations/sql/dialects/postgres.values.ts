import type { Json } from '@/lib/json';
import { documentValue, exactNumber, floatValue, utcTime, wallTime } from './values';

export type Reader = (text: string) => Json;

const ZONED = /^([\d-]{10}) ([\d:]{8})(?:\.(\d+))?([+-])(\d\d)(?::(\d\d))?(?::(\d\d))?$/;

/** Infinity and years before the common era stay as the server writes them. */
function instant(text: string): string {
  const [, date, time, fraction = '', sign, hours, minutes = 0, seconds = 0] = ZONED.exec(text) ?? [];
  if (!date) return text;
  const offsetSeconds = Number(`${sign}1`) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
  const utc = new Date(Date.parse(`${date}T${time}Z`) - offsetSeconds * 1000);
  return `${utcTime(utc, Number(fraction.padEnd(9, '0')))}Z`;
}

const float: Reader = (text) => floatValue(Number(text));

/** How the text of each built-in type is read, by its id. Any other type stays text. */
export const READERS: ReadonlyMap<number, Reader> = new Map<number, Reader>([
  [16, (text) => text === 't'],
  [17, (text) => Buffer.from(text.slice(2), 'hex').toString('base64')],
  [20, exactNumber],
  [21, Number],
  [23, Number],
  [114, documentValue],
  [700, float],
  [701, float],
  [1114, wallTime],
  [1184, instant],
  [1700, exactNumber],
  [3802, documentValue],
]);
