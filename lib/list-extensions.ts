import type { Json } from './json';

// A list that grows in a loop is a new list at each pass. Whoever has measured or written out the last one asks here,
// and then works on the added items alone.

const bases = new WeakMap<object, Json[]>();

/** A new list of the base's items and then the others. Neither list may be changed afterwards. */
export function extended(base: Json[], added: Json[]): Json[] {
  const list = base.concat(added);
  if (base.length === 0 || added.length === 0) return list;
  // Or each list would keep all the earlier ones in memory.
  bases.delete(base);
  bases.set(list, base);
  return list;
}

/** How a list was made, if by `extended` and it has not been extended since. Neither part is empty. */
export function extensionOf(value: unknown): { base: Json[]; added: Json[] } | undefined {
  if (!Array.isArray(value)) return undefined;
  const base = bases.get(value);
  return base && { base, added: value.slice(base.length) };
}
