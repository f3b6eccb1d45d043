import type { Json } from '@/model/json';
import { documentValue, exactNumber, floatValue, utcTime, wallTime } from '../values';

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

/** A type's id, that of its array, and how its text is read. Any other type stays text. */
const TYPES: [id: number, arrayId: number, read: Reader][] = [
  [16, 1000, (text) => text === 't'],
  [17, 1001, (text) => Buffer.from(text.slice(2), 'hex').toString('base64')],
  [20, 1016, exactNumber],
  [21, 1005, Number],
  [23, 1007, Number],
  [25, 1009, String],
  [114, 199, documentValue],
  [700, 1021, float],
  [701, 1022, float],
  [1042, 1014, String],
  [1043, 1015, String],
  [1082, 1182, String],
  [1083, 1183, String],
  [1114, 1115, wallTime],
  [1184, 1185, instant],
  [1700, 1231, exactNumber],
  [2950, 2951, String],
  [3802, 3807, documentValue],
];

export function readerOf(typeId: number, readArray: (text: string, item: Reader) => Json): Reader {
  const [id, , read = String] = TYPES.find(([each, arrayId]) => each === typeId || arrayId === typeId) ?? [
    typeId,
  ];
  return id === typeId ? read : (text) => readArray(text, read);
}
