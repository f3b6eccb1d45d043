import { characterCount } from '@/lib/characters';
import { describe, isObject, type Json, type JsonObject, ownField } from '@/lib/json';
import { StepError } from '@/model/errors';

/** In a path, this key stands for every item of a list. */
const EVERY_ITEM = '[]';

/** The keys of `a.b.0.c`, which may also be written `a.b[0].c`. */
export function keysOf(path: string): string[] {
  return path.replace(/(?<=[^.])\[(\d*)\]/g, (_, index: string) => `.${index || EVERY_ITEM}`).split('.');
}

/** A field whose own name has a dot, as a column's often does, wins over the path that it spells. */
export function keysIn(value: Json, path: string, keys: readonly string[] = keysOf(path)): readonly string[] {
  return keys.length > 1 && isObject(value) && Object.hasOwn(value, path) ? [path] : keys;
}

function indexIn(list: Json[], key: string): number | undefined {
  return key.length < 10 && /^\d+$/.test(key) && Number(key) < list.length ? Number(key) : undefined;
}

/** Gives undefined where the keys lead nowhere. */
export function readKeys(value: Json, keys: readonly string[]): Json | undefined {
  let current: Json | undefined = value;
  for (const key of keys) {
    if (key === 'length' && Array.isArray(current)) current = current.length;
    else if (key === 'length' && typeof current === 'string') current = characterCount(current);
    else if (Array.isArray(current)) current = current[indexIn(current, key) ?? current.length];
    else if (isObject(current)) current = ownField(current, key);
    else return undefined;
  }
  return current;
}

export function readPath(value: Json, path: string): Json | undefined {
  return readKeys(value, keysIn(value, path));
}

/** Reads one path in many values. Gives nil where it leads nowhere. */
export function pathReader(path: string): (value: Json) => Json {
  const keys = keysOf(path);
  return (value) => readKeys(value, keysIn(value, path, keys)) ?? null;
}

function written(holder: Json | undefined, [key, ...rest]: readonly string[], value: Json): Json {
  if (key === undefined) return value;
  if (Array.isArray(holder)) {
    if (key === EVERY_ITEM) return holder.map((item) => written(item, rest, value));
    if (key === String(holder.length)) return [...holder, written(undefined, rest, value)];
    const index = indexIn(holder, key);
    if (index === undefined)
      throw new StepError('BAD_DATA', `Cannot set ${describe(key)} in ${describe(holder)}.`);
    return holder.with(index, written(holder[index], rest, value));
  }
  if (key === EVERY_ITEM)
    throw new StepError('BAD_DATA', `Expected a list, but got ${describe(holder ?? null)}.`);
  const object = isObject(holder) ? holder : {};
  // A computed key defines an own field even when it is "__proto__"; an assignment would not.
  return { ...object, [key]: written(ownField(object, key), rest, value) };
}

/** A copy with the value at those keys. Steps share their values, so nothing is changed in place. */
export function withField(object: JsonObject, keys: readonly string[], value: Json): JsonObject {
  return written(object, keys, value) as JsonObject;
}

/** The new value of a field, or undefined to take it out. */
type Change = (value: Json) => Json | undefined;

function changed(holder: Json, keys: readonly string[], change: Change): Json | undefined {
  const [key, ...rest] = keys;
  if (key === undefined) return change(holder);
  if (Array.isArray(holder)) {
    const isIndex = /^\d+$/.test(key);
    // A name that meets a list means that field of each item: a forgotten "[]" must not leave a secret in.
    const inItem = isIndex || key === EVERY_ITEM ? rest : keys;
    return holder
      .map((item, at) => (isIndex && at !== Number(key) ? item : changed(item, inItem, change)))
      .filter((item) => item !== undefined);
  }
  // Senders often give a lone item in place of a list of one.
  if (key === EVERY_ITEM) return changed(holder, rest, change);
  if (!isObject(holder) || !Object.hasOwn(holder, key)) return holder;
  const value = changed(holder[key] ?? null, rest, change);
  if (value !== undefined) return { ...holder, [key]: value };
  const { [key]: _removed, ...others } = holder;
  return others;
}

/** A copy with every value that the keys reach changed. A field that is not there is not made. */
export function withChangedField(object: JsonObject, keys: readonly string[], change: Change): JsonObject {
  return (changed(object, keys, change) ?? {}) as JsonObject;
}

export function withoutField(object: JsonObject, keys: readonly string[]): JsonObject {
  return withChangedField(object, keys, () => undefined);
}

function picked(holder: Json, paths: readonly (readonly string[])[]): Json | undefined {
  if (paths.some((keys) => keys.length === 0)) return holder;
  if (Array.isArray(holder)) {
    return holder.flatMap((item, at) => {
      const inItem = paths.flatMap((keys) => {
        if (keys[0] === EVERY_ITEM || keys[0] === String(at)) return [keys.slice(1)];
        return /^\d+$/.test(keys[0] ?? '') ? [] : [keys];
      });
      return inItem.length === 0 ? [] : [picked(item, inItem) ?? (isObject(item) ? {} : null)];
    });
  }
  if (!isObject(holder)) return undefined;
  const entries: [string, Json][] = [];
  for (const [key = '', group] of Map.groupBy(paths, ([first]) => first)) {
    const child = ownField(holder, key);
    const value =
      child === undefined
        ? child
        : picked(
            child,
            group.map((keys) => keys.slice(1)),
          );
    if (value !== undefined) entries.push([key, value]);
  }
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** A copy with only what those paths reach, in their order. */
export function withOnlyFields(object: JsonObject, paths: readonly (readonly string[])[]): JsonObject {
  return (picked(object, paths) ?? {}) as JsonObject;
}
