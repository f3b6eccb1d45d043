import { z } from 'zod';
import { isObject, type Json } from '@/lib/json';
import { type FieldKind, fieldKinds } from '@/model/fields';
import { type FieldPath, formatPath } from '@/model/problem';
import type { Rule } from '@/model/rule';

export interface ConfigTemplate {
  path: FieldPath;
  source: string;
  /** A `condition` may leave out its braces. A `pattern` is a regular expression without blocks. */
  form: 'template' | 'condition' | 'pattern' | 'jsonata';
}

export function textsIn(value: Json | undefined, path: FieldPath): { path: FieldPath; text: string }[] {
  if (typeof value === 'string') return [{ path, text: value }];
  if (Array.isArray(value)) return value.flatMap((item, index) => textsIn(item, [...path, index]));
  return isObject(value) ? Object.entries(value).flatMap(([key, item]) => textsIn(item, [...path, key])) : [];
}

function inValue(value: Json | undefined, at: FieldPath): ConfigTemplate[] {
  return textsIn(value, at)
    .filter(({ text }) => text.includes('{{'))
    .map(({ path, text }) => ({ path, source: text, form: 'template' }));
}

function inRule(rule: Rule, path: FieldPath): ConfigTemplate[] {
  if (typeof rule === 'boolean') return [];
  if (typeof rule === 'string') return [{ path, source: rule, form: 'condition' }];
  if ('all' in rule) return rule.all.flatMap((part, index) => inRule(part, [...path, 'all', index]));
  if ('any' in rule) return rule.any.flatMap((part, index) => inRule(part, [...path, 'any', index]));
  const { left, op, right } = rule;
  const inRight = inValue(right, [...path, 'right']);
  if (op.endsWith('atchesRegex') && typeof right === 'string' && inRight.length === 0) {
    inRight.push({ path: [...path, 'right'], source: right, form: 'pattern' });
  }
  return [...inValue(left, [...path, 'left']), ...inRight];
}

interface MarkedField {
  kind: FieldKind;
  value: unknown;
  path: FieldPath;
}

function inField({ kind, value, path }: MarkedField): ConfigTemplate[] {
  if (kind === 'template') return inValue(value as Json, path);
  if (kind === 'rule') return inRule(value as Rule, path);
  return kind === 'jsonata' ? [{ path, source: String(value), form: 'jsonata' }] : [];
}

/** Finds every template in a validated config, by the marks on its schema's fields. */
export function templatesIn(schema: z.core.$ZodType, value: unknown, path: FieldPath = []): ConfigTemplate[] {
  const found = markedFieldsIn(schema, value, path).flatMap(inField);
  // A node with this setting reads its conditions as JSONata.
  if (!isObject(value) || value.language !== 'jsonata') return found;
  return found.map((each) => (each.form === 'condition' ? { ...each, form: 'jsonata' } : each));
}

/** For an unfinished config, through all of which the schema's marks cannot be followed. */
export function guessTemplatesIn(schema: z.core.$ZodType, config: Json): ConfigTemplate[] {
  const guessed = inValue(config, []);
  try {
    const all = [...guessed, ...templatesIn(schema, config)];
    return [...new Map(all.map((template) => [formatPath(template.path), template])).values()];
  } catch {
    return guessed;
  }
}

export function markedFieldsIn(schema: z.core.$ZodType, value: unknown, path: FieldPath): MarkedField[] {
  if (value === undefined) return [];
  const kind = fieldKinds.get(schema)?.kind;
  if (kind) return [{ kind, value, path }];

  if (schema instanceof z.ZodNullable || schema instanceof z.ZodOptional || schema instanceof z.ZodDefault)
    return markedFieldsIn(schema.unwrap(), value, path);
  if (schema instanceof z.ZodPipe) return markedFieldsIn(schema.out, value, path);
  if (schema instanceof z.ZodUnion) {
    const option = schema.options.find((each) => z.safeParse(each, value).success);
    return option ? markedFieldsIn(option, value, path) : [];
  }
  if (schema instanceof z.ZodArray && Array.isArray(value)) {
    return value.flatMap((item, index) => markedFieldsIn(schema.element, item, [...path, index]));
  }
  if (!isObject(value) || !(schema instanceof z.ZodObject || schema instanceof z.ZodRecord)) return [];
  return Object.entries(value).flatMap(([key, item]) =>
    markedFieldsIn(schema instanceof z.ZodObject ? schema.shape[key] : schema.valueType, item, [
      ...path,
      key,
    ]),
  );
}
