import type { z } from 'zod';
import { fieldKinds } from './fields';
import { plainName } from './process-file';

/** A config field that names a connection of one of these types. */
export function connectionField(types: readonly { type: string }[]): z.ZodString {
  return plainName().register(fieldKinds, { kind: 'connection', types: types.map(({ type }) => type) });
}
