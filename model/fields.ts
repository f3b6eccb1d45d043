import { z } from 'zod';
import type { Json } from '@/lib/json';
import { isNumeric, toDouble } from '@/lib/long-number';

/**
 * How a config field is read: as a `template` (text with `{{ }}` blocks, at any depth of a JSON value),
 * as a `rule`, as `jsonata`, or as the name of a `connection`. Publishing checks, and forms edit, each field
 * by this mark.
 */
export type FieldKind = 'template' | 'rule' | 'jsonata' | 'connection';

/** `types` are those of connection that the field takes. */
export const fieldKinds = z.registry<{ kind: FieldKind; types?: string[] }>();

function templated<Schema extends z.ZodType>(schema: Schema): Schema {
  fieldKinds.add(schema, { kind: 'template' });
  return schema;
}

/** Any JSON. Files and requests are parsed as JSON first, so there is nothing left to check. */
export function anyJson(): z.ZodType<Json, Json> {
  return z.custom<Json>((value) => value !== undefined, 'is required');
}

/** A number of which a double's digits are enough, such as a position or a limit. */
export function double(): z.ZodType<number> {
  return z.preprocess((given) => (isNumeric(given) ? toDouble(given) : given), z.number());
}

export function textTemplate(): z.ZodString {
  return templated(z.string());
}

export function valueTemplate(): z.ZodType<Json, Json> {
  return templated(anyJson());
}

export function jsonataSource(): z.ZodString {
  return z.string().min(1).register(fieldKinds, { kind: 'jsonata' });
}

const BARE_EXPRESSION = /^(\$(input|json)\b|[a-z]\w*\(.*\)$)/;

/** A template in which text that matches `bare` is an expression, though it lacks its braces. */
export function bareTemplate(bare: RegExp): z.ZodType<string> {
  const braced = (given: unknown): unknown =>
    typeof given === 'string' && !given.includes('{{') && bare.test(given) ? `{{ ${given} }}` : given;
  return z.preprocess(braced, templated(z.string().min(1)));
}

/** What to read of each item: a field's path, or a template. What is plainly an expression may lack its braces. */
export function fieldOrTemplate(): z.ZodType<string> {
  return bareTemplate(BARE_EXPRESSION);
}

/** One of some lower-case words, written in any case. */
export function choice<const Word extends string>(words: readonly [Word, ...Word[]]): z.ZodType<Word> {
  return z.preprocess((given) => (typeof given === 'string' ? given.toLowerCase() : given), z.enum(words));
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

function isEncoding(label: string): boolean {
  try {
    return new TextDecoder(label).encoding !== '';
  } catch {
    return false;
  }
}

export function encodingName(): z.ZodString {
  return z.string().refine(isEncoding, 'must be an encoding such as windows-1252 or shift_jis');
}

/** A dotted path such as `customer.address.city`. */
export function fieldPath(): z.ZodString {
  return z
    .string()
    .max(500)
    .regex(/^[^.]+(\.[^.]+){0,49}$/, 'must be a field name, or names joined by single dots');
}

/** A name that expressions can spell without quotes. */
export function identifier(): z.ZodString {
  return z.string().regex(/^[A-Za-z_]\w{0,63}$/, 'must be letters, digits and _, and not start with a digit');
}

export function flag(preset: boolean, description: string): z.ZodDefault<z.ZodBoolean> {
  return z.boolean().default(preset).describe(description);
}

export function wholeNumber(min: number, max: number): z.ZodInt {
  return z.int().min(min).max(max);
}

/** `message` is a phrase to follow the name of the field at that path. */
export type Refuse = (message: string, ...path: (string | number)[]) => void;

/** For `superRefine`. */
export function checking<Value>(check: (value: Value, refuse: Refuse) => void) {
  return (value: Value, context: z.RefinementCtx): void =>
    check(value, (message, ...path) => context.addIssue({ code: 'custom', message, path }));
}
