import { z } from 'zod';
import type { Json } from './json';

/**
 * How a config field is read: as a `template` (text with `{{ }}` blocks, at any depth of a JSON value)
 * or as a `rule`. Publishing checks, and forms edit, each field by this mark.
 */
export type FieldKind = 'template' | 'rule';

export const fieldKinds = z.registry<{ kind: FieldKind }>();

function templated<Schema extends z.ZodType>(schema: Schema): Schema {
  fieldKinds.add(schema, { kind: 'template' });
  return schema;
}

/** Any JSON. Files and requests are parsed as JSON first, so there is nothing left to check. */
export function anyJson(): z.ZodType<Json, Json> {
  return z.custom<Json>((value) => value !== undefined, 'is required');
}

export function textTemplate(): z.ZodString {
  return templated(z.string());
}

export function valueTemplate(): z.ZodType<Json, Json> {
  return templated(anyJson());
}

/** A number within a range, or a template that gives one when the step runs. */
export function numberTemplate(min: number, max: number): z.ZodType<number | string, number | string> {
  const inRange = (value: number): boolean => value >= min && value <= max;
  const fits = (value: unknown): boolean =>
    typeof value === 'string'
      ? value.includes('{{') || (value.trim() !== '' && inRange(Number(value)))
      : typeof value === 'number' && inRange(value);
  return templated(
    z.custom<number | string>(fits, `must be a number from ${min} to ${max}, or an expression`),
  );
}

/** Header names with templates for their values. */
export function headersTemplate(): z.ZodType<Record<string, Json>, Record<string, Json>> {
  const name = z.string().regex(/^[\w!#$%&'*+.^`|~-]+$/);
  return z.record(name, valueTemplate(), {
    error: (issue) => (issue.code === 'invalid_key' ? 'is not a valid header name' : undefined),
  });
}

/** A dotted path such as `customer.address.city`. */
export function fieldPath(): z.ZodString {
  return z.string().regex(/^[^.]+(\.[^.]+){0,49}$/, 'must be a field name, or names joined by single dots');
}

/** A name that expressions can spell without quotes. */
export function identifier(): z.ZodString {
  return z.string().regex(/^[A-Za-z_]\w{0,63}$/, 'must be letters, digits and _, and not start with a digit');
}
