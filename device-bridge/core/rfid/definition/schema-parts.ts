import type { JsonObject } from '@/lib/json';

// What the JSON Schemas of built-in definitions are made of.

export function field(type: string, title: string, more: JsonObject = {}): JsonObject {
  return { type, title, ...more };
}

export function object(required: JsonObject, optional: JsonObject = {}): JsonObject {
  return { type: 'object', properties: { ...required, ...optional }, required: Object.keys(required) };
}

/** A misspelt parameter is refused, since leaving it out could write to the wrong place. */
export function parameters(required: JsonObject, optional: JsonObject = {}): JsonObject {
  return { ...object(required, optional), additionalProperties: false };
}

export function time(title: string): JsonObject {
  return field('string', title, { format: 'date-time' });
}
