import { hkdfSync } from 'node:crypto';
import { KEY_BYTES } from './cipher';

export interface MasterKey {
  /** Tells keys apart, and gives nothing of them away. */
  id: string;
  bytes: Buffer;
}

/** The current key, then earlier ones. It is asked each time, as a rotation changes the answer. */
export type MasterKeys = () => [MasterKey, ...MasterKey[]];

const ID_BYTES = 6;

/** `text` must be random: it is not stretched as a password would be. */
export function masterKeyFrom(text: string): MasterKey {
  const derive = (use: string, length: number): Buffer =>
    Buffer.from(hkdfSync('sha256', text, '', `millrace master key ${use}`, length));
  return { id: derive('id', ID_BYTES).toString('hex'), bytes: derive('bytes', KEY_BYTES) };
}
