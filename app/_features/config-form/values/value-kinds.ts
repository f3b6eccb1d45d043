import { exactValue, toText } from '@/expression/values/values';
import { isObject, type Json } from '@/lib/json';
import { isNumeric } from '@/lib/long-number';

export const VALUE_KINDS = {
  text: 'Text',
  number: 'Number',
  expression: 'Expression',
  boolean: 'True or false',
  object: 'Object',
  list: 'List',
  nil: 'Nil',
} as const;
export type ValueKind = keyof typeof VALUE_KINDS;

export const KINDS_TAKEN: Record<'text' | 'number' | 'any' | 'fixed', ValueKind[]> = {
  text: ['text', 'expression'],
  number: ['number', 'expression'],
  any: ['text', 'expression', 'number', 'boolean', 'object', 'list', 'nil'],
  fixed: ['text', 'number', 'boolean', 'object', 'list', 'nil'],
};

export function kindOf(value: Json, readsTemplates: boolean): ValueKind {
  if (value === null) return 'nil';
  if (Array.isArray(value)) return 'list';
  if (typeof value === 'string') return readsTemplates && value.includes('{{') ? 'expression' : 'text';
  return isNumeric(value) ? 'number' : (typeof value as 'boolean' | 'object');
}

/** The nearest value of another kind. For an expression, pass what it gives. */
export function convertedTo(kind: ValueKind, value: Json | undefined): Json {
  const isBlank = value === undefined || value === null || value === '';
  switch (kind) {
    case 'text':
      return toText(value ?? null);
    case 'expression':
      return isBlank ? '{{  }}' : `{{ ${JSON.stringify(value)} }}`;
    case 'number':
      return exactValue(value ?? null) ?? Number(value === true);
    case 'boolean':
      return value !== false && value !== 'false' && value !== 0;
    case 'object':
      return isObject(value) ? value : {};
    case 'list':
      if (Array.isArray(value)) return value;
      return isBlank ? [] : [value];
    case 'nil':
      return null;
  }
}
