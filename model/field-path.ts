import { isObject, type Json, type JsonObject, ownField } from './json';

/** Reads `a.b.0.c`. Gives undefined where the path leads nowhere. */
export function readPath(value: Json, path: string): Json | undefined {
  if (isObject(value) && Object.hasOwn(value, path)) return value[path];
  let current: Json | undefined = value;
  for (const key of path.split('.')) {
    if (Array.isArray(current)) current = /^\d+$/.test(key) ? current[Number(key)] : undefined;
    else current = isObject(current) ? ownField(current, key) : undefined;
  }
  return current;
}

function indexIn(list: Json[], key: string): number | undefined {
  return /^\d+$/.test(key) && Number(key) < list.length ? Number(key) : undefined;
}

function written(holder: Json | undefined, [key, ...rest]: readonly string[], value: Json): Json {
  if (key === undefined) return value;
  if (Array.isArray(holder)) {
    const index = indexIn(holder, key);
    if (index !== undefined) return holder.with(index, written(holder[index], rest, value));
  }
  const object = isObject(holder) ? holder : {};
  // A computed key defines an own field even when it is "__proto__"; an assignment would not.
  return { ...object, [key]: written(ownField(object, key), rest, value) };
}

/** A copy with the value at those keys. Steps share their values, so nothing is changed in place. */
export function withField(object: JsonObject, keys: readonly string[], value: Json): JsonObject {
  return written(object, keys, value) as JsonObject;
}

export function withoutField(object: JsonObject, [key, ...rest]: readonly string[]): JsonObject {
  if (key === undefined || !Object.hasOwn(object, key)) return object;
  const { [key]: child, ...others } = object;
  if (rest.length === 0) return others;
  return isObject(child) ? { ...object, [key]: withoutField(child, rest) } : object;
}
