import { sha256 } from '@noble/hashes/sha2.js';

/** As `ssh-keygen -l` prints it. */
export function fingerprintOf(key: Uint8Array): string {
  return `SHA256:${btoa(String.fromCharCode(...sha256(key))).replace(/=$/, '')}`;
}

/** Of a line from `ssh-keygen -l`, `ssh-keyscan`, a `known_hosts` file or a public key's own file. */
export function fingerprintIn(line: string): string | undefined {
  const [, key] = /(?:^|\s)(AAAA(?:[\w+/]{4})+(?:[\w+/]{2}==|[\w+/]{3}=)?)(?:\s|$)/.exec(line) ?? [];
  if (!key || key.includes('_')) return /SHA256:[A-Za-z\d+/]{43}/.exec(line)?.[0];
  return fingerprintOf(Uint8Array.from(atob(key), (character) => character.charCodeAt(0)));
}
