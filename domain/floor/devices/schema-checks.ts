import { LRUCache } from 'lru-cache';
import { compileJsonSchema, type SchemaCheck } from '@/formats/schemas/json-schema';
import type { JsonObject } from '@/lib/json';
import { jsonText } from '@/lib/json-text';

const CACHED_CHARACTERS = 5_000_000;

export type CheckFor = (schema: JsonObject) => SchemaCheck;

/** Compiling takes milliseconds, and definitions are read again far more often than they change. */
export function cachedChecks(): CheckFor {
  const checks = new LRUCache<string, SchemaCheck, JsonObject>({
    max: 2_000,
    maxSize: CACHED_CHARACTERS,
    sizeCalculation: (_check, text) => text.length,
    memoMethod: (_text, _stale, { context }) => compileJsonSchema(context),
  });
  return (schema) => checks.memo(jsonText(schema), { context: schema });
}
