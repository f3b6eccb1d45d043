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
