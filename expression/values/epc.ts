import { decodeHexEpc, hexOfEpc } from '@/lib/epc';
import { describe, type JsonObject } from '@/lib/json';
import { ValueError } from '../syntax/errors';

export function decodeEpc(written: string): JsonObject {
  const hex = hexOfEpc(written);
  if (!hex) throw new ValueError(`${describe(written)} is not an EPC in hex.`);
  return decodeHexEpc(hex);
}
