import type { Pins } from '../store';
import type { Draft } from './autosave';

const PREFIX = 'millrace';

// Storage may be full or switched off, and the editor works without it.
function write(key: string, value: unknown): boolean {
  try {
    if (value === undefined) localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

function readAll<Value>(prefix: string): [key: string, Value][] {
  try {
    return Object.entries<string>(localStorage)
      .filter(([key]) => key.startsWith(prefix))
      .map(([key, text]) => [key, JSON.parse(text)]);
  } catch {
    return [];
  }
}

export function readPins(processId: string): Pins {
  return readAll<Pins>(`${PREFIX}:${processId}:pins`)[0]?.[1] ?? {};
}

export function keepPins(processId: string, pins: Pins): boolean {
  const key = `${PREFIX}:${processId}:pins`;
  write(key, undefined);
  return Object.keys(pins).length === 0 || write(key, pins);
}

/** Each page has a key of its own, so that two tabs do not overwrite each other's unsaved work. */
export function unsavedWork(processId: string): {
  left: Draft | undefined;
  keep(draft: Draft | undefined): boolean;
} {
  const prefix = `${PREFIX}:${processId}:unsaved:`;
  const key = `${prefix}${Date.now()}`;
  let [leftKey, left] = readAll<Draft>(prefix).sort(([a], [b]) => b.localeCompare(a))[0] ?? [];
  return {
    left,
    keep(draft) {
      const isKept = write(key, draft);
      if (isKept && leftKey && leftKey !== key) write(leftKey, undefined);
      if (isKept) leftKey = undefined;
      return isKept;
    },
  };
}

export function forgetProcess(processId: string): void {
  for (const [key] of readAll(`${PREFIX}:${processId}:`)) write(key, undefined);
}
