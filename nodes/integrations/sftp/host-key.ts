import { sha256 } from '@noble/hashes/sha2.js';

/** As `ssh-keygen -l` prints it. */
export function fingerprintOf(key: Uint8Array): string {
  return `SHA256:${btoa(String.fromCharCode(...sha256(key))).replace(/=$/, '')}`;
}

const KEY_OR_FINGERPRINT =
  /SHA256:[A-Za-z\d+/]{43}|(?<!\S)AAAA(?:[A-Za-z\d+/]{4})+(?:[A-Za-z\d+/]{2}==|[A-Za-z\d+/]{3}=)?(?!\S)/g;

/** Of text from `ssh-keygen -l`, `ssh-keyscan`, a `known_hosts` file or public keys' own files. */
export function fingerprintsIn(text = ''): string[] {
  return (text.match(KEY_OR_FINGERPRINT) ?? []).map((found) =>
    found.startsWith('AAAA')
      ? fingerprintOf(Uint8Array.from(atob(found), (character) => character.charCodeAt(0)))
      : found,
  );
}
