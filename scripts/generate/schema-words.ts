import { z } from 'zod';
import { fieldKinds } from '@/model/fields';
import { code } from './markdown';

export type Schema = z.core.$ZodType;

export function innermost(schema: Schema): Schema {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodNullable || schema instanceof z.ZodDefault)
    return innermost(schema.unwrap());
  return schema instanceof z.ZodPipe && !fieldKinds.has(schema) ? innermost(schema.out) : schema;
}

export function kindOf(given: Schema): string {
  const schema = innermost(given);
  const marked = fieldKinds.get(schema)?.kind;
  if (marked) return marked === 'jsonata' ? 'JSONata' : marked;
  if (schema instanceof z.ZodEnum) return schema.options.map((option) => code(String(option))).join(', ');
  if (schema instanceof z.ZodLiteral) return code(String(schema.value));
  if (schema instanceof z.ZodUnion) return [...new Set(schema.options.map(kindOf))].join(' or ');
  if (schema instanceof z.ZodNumber) return 'number';
  const words: Record<string, string> = { string: 'text', array: 'list', record: 'object', custom: 'JSON' };
  return words[schema._zod.def.type] ?? schema._zod.def.type;
}

export function defaultOf(schema: Schema): string {
  const omitted = z.safeParse(schema, undefined);
  if (!omitted.success) return 'required';
  return omitted.data === undefined ? '' : code(JSON.stringify(omitted.data));
}
