import { z } from 'zod';
import { validated } from '@/domain/kit/validate';
import { displayName } from '@/model/process-file';

const NAMED = z.object({ name: displayName() });

export function isName(name: string): boolean {
  return NAMED.safeParse({ name }).success;
}

export function validName(name: string): string {
  return validated(NAMED, { name }).name;
}

/** Whether a node's `device` means this one. */
export function refersTo(reference: string, { id, name }: { id: string; name: string }): boolean {
  return reference === name || reference.toLowerCase() === id;
}

/** Text from a device, as a `text` column can hold it. */
export function storable(text: string, length: number): string {
  return text.slice(0, length).toWellFormed().replaceAll('\0', '\uFFFD');
}
