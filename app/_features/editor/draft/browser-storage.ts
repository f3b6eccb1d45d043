import { parseJson } from '@/formats/parse-json';
import type { Json } from '@/lib/json';
import type { Pins } from '../state/store';

/** What the keys of a process's things begin with. */
export function prefixOf(processId: string): string {
  return `millrace:${processId}:`;
}

// Storage may be full or switched off, and the editor works without it.
export function write(key: string, value: unknown, storage: () => Storage = () => localStorage): boolean {
  try {
    if (value === undefined) storage().removeItem(key);
    else storage().setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

export function readAll<Value>(
  prefix: string,
  storage: () => Storage = () => localStorage,
): [key: string, Value][] {
  try {
    return Object.entries<string>(storage())
      .filter(([key]) => key.startsWith(prefix))
      .map(([key, text]) => [key, parseJson(text, key) as Value]);
  } catch {
    return [];
  }
}

export function readPins(processId: string): Pins {
  return readAll<Pins>(`${prefixOf(processId)}pins`)[0]?.[1] ?? {};
}

/** Stores only what has changed, as another tab may have pinned other nodes. Gives whether there was room. */
export function keepPins(processId: string, pins: Pins, before: Pins): boolean {
  const key = `${prefixOf(processId)}pins`;
  const hasChanged = ([id]: [string, Json]): boolean => pins[id] !== before[id];
  if (!Object.entries({ ...before, ...pins }).some(hasChanged)) return true;
  const others = Object.entries(readPins(processId)).filter((pin) => !hasChanged(pin));
  const store = (entries: [string, Json][]): boolean =>
    write(key, entries.length > 0 ? Object.fromEntries(entries) : undefined);
  if (store([...others, ...Object.entries(pins).filter(hasChanged)])) return true;
  store(others);
  return false;
}

export function forgetProcess(processId: string): void {
  for (const [key] of readAll(prefixOf(processId))) write(key, undefined);
}

/** Pins often hold real data, which the browser's next user must not find. */
export function forgetPins(): void {
  for (const [key] of readAll('millrace:')) if (key.endsWith(':pins')) write(key, undefined);
}
