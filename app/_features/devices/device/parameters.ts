import { parseJson } from '@/formats/parse-json';
import { isObject, type Json } from '@/lib/json';
import { type Property, typeOf } from '@/lib/schema-properties';
import { messageOf } from '@/model/errors';

export type Entry = 'text' | 'number' | 'choice' | 'tick' | 'list' | 'json';

function isNumeric(type: string | undefined): boolean {
  return type === 'number' || type === 'integer';
}

function itemTypeOf({ schema }: Property): string | undefined {
  return isObject(schema.items) ? typeOf(schema.items) : undefined;
}

/** How a parameter is filled in. A tick box cannot be left out, so it is only for one that always has a value. */
export function entryFor(property: Property): Entry {
  const { type, schema, isRequired } = property;
  if (Array.isArray(schema.enum)) return 'choice';
  if (type === 'boolean') return isRequired || schema.default !== undefined ? 'tick' : 'choice';
  if (type === 'string') return 'text';
  if (isNumeric(type)) return 'number';
  const itemType = type === 'array' ? itemTypeOf(property) : undefined;
  return itemType === 'string' || isNumeric(itemType) ? 'list' : 'json';
}

/** The words for each value of a choice, by the value as JSON. */
export function optionsOf({ schema }: Property): [json: string, words: string][] {
  if (!Array.isArray(schema.enum))
    return [
      ['true', 'Yes'],
      ['false', 'No'],
    ];
  return schema.enum.map((value) => [
    JSON.stringify(value),
    typeof value === 'string' ? value : JSON.stringify(value),
  ]);
}

export function initialText(property: Property): string {
  const given = property.schema.default;
  const entry = entryFor(property);
  if (given === undefined) return '';
  if (entry === 'list' && Array.isArray(given)) return given.join(', ');
  return entry === 'text' ? String(given) : JSON.stringify(given);
}

export class UnreadableParameter extends Error {
  constructor(
    readonly parameter: string,
    message: string,
  ) {
    super(message);
  }
}

/** Undefined if it was left empty. What is no number stays text, for the server to say so. */
export function readParameter(property: Property, text: string): Json | undefined {
  const entry = entryFor(property);
  const numeric = (typed: string): Json => (Number.isFinite(Number(typed)) ? Number(typed) : typed);
  if (entry === 'tick') return text === 'true';
  if (text.trim() === '') return undefined;
  if (entry === 'text') return text;
  if (entry === 'number') return numeric(text);
  if (entry === 'list') {
    const items = text.split(',').flatMap((item) => item.trim() || []);
    return isNumeric(itemTypeOf(property)) ? items.map(numeric) : items;
  }
  try {
    return parseJson(text, property.title);
  } catch (error) {
    throw new UnreadableParameter(property.name, messageOf(error));
  }
}
