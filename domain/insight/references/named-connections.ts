import { z } from 'zod';
import { isObject, type Json, ownField } from '@/lib/json';
import { fieldKinds } from '@/model/fields';
import type { NodeCatalog } from '@/model/node-definition';

// A draft's config need not be valid, so this reads what is there and never parses.
function namesIn(schema: z.core.$ZodType, value: Json | undefined): string[] {
  if (value === undefined) return [];
  if (fieldKinds.get(schema)?.kind === 'connection') return typeof value === 'string' ? [value.trim()] : [];
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodNullable || schema instanceof z.ZodDefault)
    return namesIn(schema.unwrap(), value);
  if (schema instanceof z.ZodPipe) return [schema.in, schema.out].flatMap((side) => namesIn(side, value));
  if (schema instanceof z.ZodUnion) return schema.options.flatMap((option) => namesIn(option, value));
  if (schema instanceof z.ZodArray && Array.isArray(value))
    return value.flatMap((item) => namesIn(schema.element, item));
  if (!(schema instanceof z.ZodObject) || !isObject(value)) return [];
  return Object.entries(schema.shape).flatMap(([key, field]) => namesIn(field, ownField(value, key)));
}

/** The connections that a process file names, found by the marks on its nodes' fields. */
export function connectionsNamedIn(file: Json, catalog: NodeCatalog): Set<string> {
  const nodes = isObject(file) && Array.isArray(file.nodes) ? file.nodes.filter(isObject) : [];
  return new Set(
    nodes.flatMap(({ type, config }) => {
      const definition = catalog.get(String(type));
      return definition ? namesIn(definition.config, config) : [];
    }),
  );
}
