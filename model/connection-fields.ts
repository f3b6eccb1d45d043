import type { z } from 'zod';
import { fieldKinds } from './fields';
import { displayName } from './process-file';

export function connectionName(): z.ZodString {
  return displayName().refine((name) => !name.includes('{{'), 'must be a plain name, not an expression');
}

/** A config field that names a connection of one of these types. */
export function connectionField(types: readonly { type: string }[]): z.ZodString {
  return connectionName().register(fieldKinds, { kind: 'connection', types: types.map(({ type }) => type) });
}
