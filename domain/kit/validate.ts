import type { z } from 'zod';
import { Refusal } from '@/model/errors';
import { checkShape, formatPath } from '@/model/problem';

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
