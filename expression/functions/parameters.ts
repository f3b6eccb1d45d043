import { describe, isObject, type Json, type JsonObject } from '@/lib/json';
import { ValueError } from '../syntax/errors';
import { checkListLength } from '../values/budget';
import { toExact, toNumber, toText } from '../values/values';

/** An argument that is evaluated once for each item, with `#` as the item. */
export type Closure = (item: Json, index: number, accumulated?: Json) => Json;

export type Parameter<Value = unknown> = { name: string; optional?: true; repeats?: true } & (
  | { kind: 'value'; readsWhole: boolean; read(value: Json): Value }
  | { kind: 'closure'; elements: readonly string[]; isKey?: true; read?: () => Value }
);

/** `readsWhole` says that reading the argument costs as much as it is large, even for a cheap function. */
export function parameterOf<Value>(
  read: (value: Json) => Value,
  readsWhole = false,
): (name: string) => Parameter<Value> {
  return (name) => ({ kind: 'value', name, read, readsWhole });
}

export function toList(value: Json): Json[] {
  if (!Array.isArray(value)) throw new ValueError(`Expected a list, but got ${describe(value)}.`);
  checkListLength(value.length);
  return value;
}

export function toObject(value: Json): JsonObject {
  if (!isObject(value)) throw new ValueError(`Expected an object, but got ${describe(value)}.`);
  return value;
}

export const anything = parameterOf((value) => value);
export const text = parameterOf(toText, true);
export const number = parameterOf(toExact);
export const list = parameterOf(toList);

export const whole = parameterOf((value) => {
  const read = toNumber(value);
  if (!Number.isInteger(read)) throw new ValueError(`${describe(value)} is not a whole number.`);
  return read;
});

export const object = parameterOf(toObject);

export function closure(name: string, ...further: string[]): Parameter<Closure> {
  return { kind: 'closure', name, elements: ['#', '#index', ...further] };
}

/** A closure for which quoted text is short for that field: `"sku"` means `#.sku`. */
export function itemKey(name: string): Parameter<Closure> {
  return { kind: 'closure', name, elements: ['#', '#index'], isKey: true };
}

export function optional<Value>(parameter: Parameter<Value>): Parameter<Value | undefined> {
  return { ...parameter, optional: true };
}

/** The last parameter, given any number of times. The function gets them as one list. */
export function repeated<Value>(parameter: Parameter<Value>): Parameter<Value[]> {
  return { ...parameter, repeats: true } as Parameter as Parameter<Value[]>;
}
