import { readPath } from '@/formats/field-path';
import { isObject, type Json, type JsonObject } from '@/lib/json';
import { toText } from '../values/values';
import { type Builtin, builtin } from './builtin';
import { anything, object, optional, repeated, text } from './parameters';

function sortedKeys(value: JsonObject): string[] {
  return Object.keys(value).sort();
}

function namesIn(given: Json[]): string[] {
  return given.flatMap((name) => (Array.isArray(name) ? name : [name])).map(toText);
}

export const objectFunctions: Builtin[] = [
  builtin({
    names: ['keys', 'object.keys'],
    parameters: [object('object')],
    summary: 'The names of its fields, sorted.',
    example: ['keys({qty: 2, id: 7})', ['id', 'qty']],
    call: ([value]) => sortedKeys(value),
  }),
  builtin({
    names: ['values', 'object.values'],
    parameters: [object('object')],
    summary: 'The values of its fields, in the order of `keys`.',
    example: ['values({qty: 2, id: 7})', [7, 2]],
    call: ([value]) => sortedKeys(value).map((key) => value[key] ?? null),
  }),
  builtin({
    names: ['has'],
    parameters: [anything('object'), text('key')],
    summary: 'Whether it has that field, even if the field is nil.',
    example: ['has({note: nil}, "note")', true],
    cheap: true,
    call: ([value, key]) => isObject(value) && Object.hasOwn(value, key),
  }),
  builtin({
    names: ['get'],
    parameters: [anything('value'), text('path'), optional(anything('default'))],
    summary: 'What stands at a dotted path, or else the default.',
    example: ['get({lines: [{sku: "A"}]}, "lines.0.sku", "none")', 'A'],
    cheap: true,
    call: ([value, path, fallback = null]) => readPath(value, path) ?? fallback,
  }),
  builtin({
    names: ['merge'],
    parameters: [repeated(object('object'))],
    summary: 'The fields of all the objects. A later one wins.',
    example: ['merge({a: 1, b: 1}, {b: 2})', { a: 1, b: 2 }],
    call: ([objects]) => Object.fromEntries(objects.flatMap((each) => Object.entries(each))),
  }),
  builtin({
    names: ['pick'],
    parameters: [object('object'), repeated(anything('key'))],
    summary: 'Only those fields, in that order.',
    example: ['pick({id: 7, qty: 2}, "id", "absent")', { id: 7 }],
    call: ([value, keys]) =>
      Object.fromEntries(
        namesIn(keys)
          .filter((key) => Object.hasOwn(value, key))
          .map((key) => [key, value[key] ?? null]),
      ),
  }),
  builtin({
    names: ['omit'],
    parameters: [object('object'), repeated(anything('key'))],
    summary: 'All but those fields.',
    example: ['omit({id: 7, qty: 2}, "id")', { qty: 2 }],
    call: ([value, keys]) => {
      const unwanted = new Set(namesIn(keys));
      return Object.fromEntries(Object.entries(value).filter(([key]) => !unwanted.has(key)));
    },
  }),
];
