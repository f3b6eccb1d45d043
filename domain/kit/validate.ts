import { z } from 'zod';
import { Refusal } from '@/model/errors';
import { grouped } from '@/model/limits';
import { checkShape, formatPath } from '@/model/problem';
import { displayName } from '@/model/process-file';

/** Refuses with the first fault, and names its field so that a form can show it there. */
export function validated<Value>(schema: z.ZodType<Value>, input: unknown): Value {
  const checked = checkShape(schema, input);
  if ('value' in checked) return checked.value;
  const [{ path = [], phrase = '' } = {}] = checked.faults;
  const field = formatPath(path);
  const words = field.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  throw new Refusal('BAD_INPUT', `The ${words || 'input'} ${phrase}`, { field });
}

/** PostgreSQL throws on a malformed UUID, where to us it is just an unknown id. */
export function isUuid(text: string): boolean {
  return /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text);
}

const NAMED = z.object({ name: displayName() });

export function isName(name: string): boolean {
  return NAMED.safeParse({ name }).success;
}

export function validName(name: string): string {
  return validated(NAMED, { name }).name;
}

export function refuseField(field: string, message: string): never {
  throw new Refusal('BAD_INPUT', message, { field });
}

/** `holder` starts the sentence. */
export function requireRoom(count: number, max: number, things: string, holder = 'An organization'): void {
  if (count >= max) throw new Refusal('CONFLICT', `${holder} may have at most ${grouped(max)} ${things}.`);
}
