import { isObject, type Json, type JsonObject, ownField } from '@/lib/json';
import { isNumeric, readNumber } from '@/lib/long-number';
import type { Point } from '@/model/schema';

// No separators: whether "1,250" is more than a thousand depends on who wrote it.
const PLAIN_NUMBER = /^[-+]?\d+(\.\d+)?$/;
const TRUTHS = new Map([
  ...['true', 'yes', 'on', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'off', '0'].map((word) => [word, false] as const),
]);

/** Changes a value's type only where there is no doubt of what it means. */
function typed(value: Json, { type, options }: Point): Json {
  // A long id that has been through a double has lost digits, and must not pass for the right one.
  if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER)
    return type === 'integer' ? String(value) : value;
  if (isNumeric(value) && (type === 'text' || type === 'choice')) return String(value);
  if (typeof value !== 'string' || type === 'text' || type === 'any') return value;
  const text = value.trim();
  if (type === 'number' || type === 'integer') return PLAIN_NUMBER.test(text) ? readNumber(text) : value;
  if (type === 'boolean') return TRUTHS.get(text.toLowerCase()) ?? value;
  if (options?.includes(value)) return value;
  return options?.find((option) => option.toLowerCase() === text.toLowerCase()) ?? text;
}

function isBlank(value: Json | undefined): value is undefined | null | '' {
  return value === undefined || value === null || value === '';
}

type GroupReader = (object: JsonObject, points: Point[]) => JsonObject;

function shaped(value: Json, point: Point, readGroup: GroupReader): Json {
  const one = (each: Json): Json =>
    point.points && isObject(each) ? readGroup(each, point.points) : typed(each, point);
  return point.repeated ? (Array.isArray(value) ? value : [value]).map(one) : one(value);
}

function formGroup(object: JsonObject, points: Point[]): JsonObject {
  const byName = new Map(points.map((point) => [point.name, point]));
  return Object.fromEntries(
    Object.entries(object).flatMap(([name, value]) => {
      const point = byName.get(name);
      if (!point) return [[name, value]];
      return isBlank(value) ? [] : [[name, shaped(value, point, formGroup)]];
    }),
  );
}

/** A form's fields are all text, and an empty one was not filled in. This gives them their points' types. */
export function typedForm(value: Json, point: Point): Json {
  return shaped(value, point, formGroup);
}

function loosely(name: string): string {
  return name.toLowerCase().replace(/[\s_-]/g, '');
}

/** The field of that name, or else one that differs only in case, spaces, `_` and `-` and is no other's. */
export function fieldCalled(object: JsonObject, name: string, taken: { name: string }[]): Json | undefined {
  if (Object.hasOwn(object, name)) return object[name];
  const wanted = loosely(name);
  const key = Object.keys(object).find(
    (each) => loosely(each) === wanted && !taken.some((other) => other.name === each),
  );
  return key === undefined ? undefined : ownField(object, key);
}

function exactGroup(object: JsonObject, points: Point[]): JsonObject {
  return Object.fromEntries(
    points.flatMap((point): [string, Json][] => {
      const value = fieldCalled(object, point.name, points);
      if (!isBlank(value)) return [[point.name, shaped(value, point, exactGroup)]];
      // Left out, a required point is reported as missing rather than as being of the wrong type.
      if (point.required) return [];
      return [[point.name, point.repeated && !point.minItems ? [] : null]];
    }),
  );
}

/**
 * What a model or code gave, in a point's own names, order and types, and with nothing else in it. What cannot
 * be mended so is left for the check to find.
 */
export function conformed(value: Json, point: Point): Json {
  if (!isBlank(value)) return shaped(value, point, exactGroup);
  return point.repeated ? [] : null;
}
