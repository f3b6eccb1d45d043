import { ApiError } from '@/app/_api/graphql';
import type { Option } from '@/app/_ui/select';
import type { FieldSpec } from '@/app/_ui/spec-field';
import { parseJson } from '@/formats/parse-json';
import { isObject, type Json } from '@/lib/json';
import { readNumber } from '@/lib/long-number';
import { isSecret, type Property, typeOf } from '@/lib/schema-properties';
import { messageOf } from '@/model/errors';

type Kind = 'text' | 'number' | 'select' | 'checkbox' | 'list' | 'code';

const ADVICE: Partial<Record<Kind, string>> = { list: 'Separate them by commas.', code: 'As JSON.' };

function isNumeric(type: string | undefined): boolean {
  return type === 'number' || type === 'integer';
}

function itemTypeOf({ schema }: Property): string | undefined {
  return isObject(schema.items) ? typeOf(schema.items) : undefined;
}

/** How a parameter is filled in. A checkbox cannot be left out, so it is only for one that always has a value. */
function kindOf(property: Property): Kind {
  const { type, schema, isRequired } = property;
  if (Array.isArray(schema.enum)) return 'select';
  if (type === 'boolean') return isRequired || schema.default !== undefined ? 'checkbox' : 'select';
  if (type === 'string') return 'text';
  if (isNumeric(type)) return 'number';
  const itemType = type === 'array' ? itemTypeOf(property) : undefined;
  return itemType === 'string' || isNumeric(itemType) ? 'list' : 'code';
}

/** Their values are JSON. */
function optionsOf({ schema, isRequired }: Property): Option[] {
  const none = { value: '', label: isRequired ? 'Choose…' : 'Not given' };
  if (!Array.isArray(schema.enum))
    return [none, { value: 'true', label: 'Yes' }, { value: 'false', label: 'No' }];
  const labelOf = (value: Json): string => (typeof value === 'string' ? value : JSON.stringify(value));
  return [none, ...schema.enum.map((value) => ({ value: JSON.stringify(value), label: labelOf(value) }))];
}

function initialText(property: Property): string {
  const given = property.schema.default;
  const kind = kindOf(property);
  if (given === undefined) return '';
  if (kind === 'list' && Array.isArray(given)) return given.join(', ');
  return kind === 'text' ? String(given) : JSON.stringify(given);
}

export function specOf(property: Property): FieldSpec {
  const { name, title: label, schema } = property;
  const kind = kindOf(property);
  const isRequired = property.isRequired && kind !== 'checkbox';
  const isOneLine = kind === 'text' || kind === 'number' || kind === 'list';
  return {
    name,
    label,
    kind: isOneLine && isSecret(property) ? 'password' : kind === 'list' ? 'text' : kind,
    hint: `${typeof schema.description === 'string' ? schema.description : ''} ${ADVICE[kind] ?? ''}`.trim(),
    isRequired,
    required: isRequired,
    initial: initialText(property),
    options: optionsOf(property),
    autoComplete: 'off',
  };
}

/** What is no number stays text, for the server to say so. `readNumber` keeps every digit, but knows no `0x10`. */
function numeric(typed: string): Json {
  if (!Number.isFinite(Number(typed))) return typed;
  return /^0[box]/i.test(typed) ? Number(typed) : readNumber(typed);
}

/** Undefined if it was left empty. */
export function readParameter(property: Property, text: string): Json | undefined {
  const kind = kindOf(property);

  if (kind === 'checkbox') return text === 'true';
  if (text.trim() === '') return undefined;
  if (kind === 'text') return text;
  if (kind === 'number') return numeric(text.trim());
  if (kind === 'list') {
    const items = text.split(',').flatMap((item) => item.trim() || []);
    return isNumeric(itemTypeOf(property)) ? items.map(numeric) : items;
  }
  try {
    return parseJson(text, property.title);
  } catch (error) {
    throw new ApiError(messageOf(error), 'BAD_INPUT', `parameters.${property.name}`);
  }
}
