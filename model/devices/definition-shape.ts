import { z } from 'zod';
import { isObject, type JsonObject } from '@/lib/json';
import { displayName } from '../process-file';
import { settingsSchemaShape } from './settings-schema';

const MAX_OF_A_KIND = 50;

// No dot, star or hash, which mean something in a routing key.
const named = {
  name: z
    .string()
    .regex(/^[A-Za-z][\w-]{0,63}$/, 'must be letters, digits, - and _, and start with a letter'),
  displayName: displayName().optional(),
  description: z.string().max(2_000).default(''),
};

function jsonSchema(): z.ZodType<JsonObject> {
  return z
    .custom<JsonObject>(
      (schema) => isObject(schema) && (schema.type ?? 'object') === 'object',
      'must be the JSON Schema of an object',
    )
    .default({ type: 'object' });
}

/** A definition as an organization writes it. */
export const definitionShape = z.strictObject({
  ...named,
  events: z
    .array(z.strictObject({ ...named, payloadSchema: jsonSchema() }))
    .max(MAX_OF_A_KIND)
    .default([]),
  actions: z
    .array(
      z.strictObject({
        ...named,
        requestSchema: jsonSchema(),
        responseSchema: z.custom<JsonObject>(isObject, 'must be a JSON Schema').default({}),
      }),
    )
    .max(MAX_OF_A_KIND)
    .default([]),
  settingsSchema: settingsSchemaShape.default({ tabs: [] }),
});
