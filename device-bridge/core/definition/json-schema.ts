import { z } from 'zod';
import type { JsonObject } from '@/lib/json';

/** For a built-in definition whose driver reads its parameters with the same schema. */
export function jsonSchemaOf(schema: z.core.$ZodType, example?: JsonObject): JsonObject {
  const { $schema: _, ...made } = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
  return { ...(JSON.parse(JSON.stringify(made)) as JsonObject), ...(example && { examples: [example] }) };
}
