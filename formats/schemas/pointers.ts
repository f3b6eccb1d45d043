import { isObject, type Json, ownField } from '@/lib/json';

/** A key as a JSON Pointer (RFC 6901) spells it. */
export function escapedKey(key: string): string {
  return key.replaceAll('~', '~0').replaceAll('/', '~1');
}

export function unescapedKey(step: string): string {
  return step.replaceAll('~1', '/').replaceAll('~0', '~');
}

/** A `$ref` should be percent-encoded, but people often write one as it reads. */
export function decodedReference(reference: string): string {
  try {
    return decodeURIComponent(reference);
  } catch {
    return reference;
  }
}

/** The value that a pointer leads to, or nil, and the keys and indexes on the way. */
export function follow(pointer: string, root: Json): { path: (string | number)[]; value: Json } {
  const path: (string | number)[] = [];
  let value = root;
  for (const step of pointer.split('/').slice(1)) {
    const key = unescapedKey(step);
    path.push(Array.isArray(value) ? Number(key) : key);
    value =
      (Array.isArray(value) ? value[Number(key)] : isObject(value) ? ownField(value, key) : null) ?? null;
  }
  return { path, value };
}
