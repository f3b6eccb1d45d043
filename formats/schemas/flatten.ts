import { describe, isObject, type Json, type JsonObject } from '@/lib/json';
import { Refusal } from '@/model/errors';
import { readKeys } from '../field-path';
import { decodedReference, unescapedKey } from './pointers';

export interface Flat {
  /** With no `$ref`, `allOf` or `const`, and nothing that says "or null". */
  keywords: JsonObject;
  allowsNull: boolean;
  /** The references followed to get here, those given included. */
  within: ReadonlySet<string>;
}

const MAX_PARTS = 200;

function targetOf(reference: string, root: JsonObject): Json | undefined {
  if (!/^#(\/|$)/.test(reference)) return undefined;
  const keys = decodedReference(reference).split('/').slice(1).map(unescapedKey);
  return readKeys(root, keys);
}

const isNullSchema = (schema: Json): boolean => isObject(schema) && schema.type === 'null';

function isLabelledConstant(schema: Json): schema is { const: Json } {
  return isObject(schema) && 'const' in schema;
}

/** Two parts' values for one keyword as one, or undefined if they disagree. */
function merged(keyword: string, first: Json, second: Json): Json | undefined {
  if (keyword === 'required' && Array.isArray(first) && Array.isArray(second)) return [...first, ...second];
  if (keyword === 'properties' && isObject(first) && isObject(second)) {
    const both = Object.entries(second).map(([name, schema]) => [
      name,
      Object.hasOwn(first, name) ? { allOf: [first[name], schema] } : schema,
    ]);
    return { ...first, ...Object.fromEntries(both) };
  }
  const isWording = keyword === 'title' || keyword === 'description';
  return isWording || JSON.stringify(first) === JSON.stringify(second) ? first : undefined;
}

/** One schema with what it refers to and is made of folded in, as far as that can be done. */
export function flattened(
  given: Json | undefined,
  root: JsonObject,
  outer: ReadonlySet<string>,
  omit: (what: string) => void,
): Flat {
  const keywords = new Map<string, Json>();
  const within = new Set(outer);
  const parts = [given];
  let allowsNull = false;

  function add(keyword: string, value: Json): void {
    const known = keywords.get(keyword);
    const both = known === undefined ? value : merged(keyword, known, value);
    if (both === undefined) omit(`a second "${keyword}" left out`);
    else keywords.set(keyword, both);
  }
  function besidesNull(values: Json[], isNull: (value: Json) => boolean): Json[] {
    allowsNull ||= values.some(isNull);
    return values.filter((value) => !isNull(value));
  }
  function follow(reference: string): void {
    const target = targetOf(reference, root);
    if (target === undefined)
      omit(`the reference ${describe(reference)} leads outside the file, and is left out`);
    else if (outer.has(reference) || target === root) omit('it holds itself, so here it takes any value');
    else if (!within.has(reference)) parts.push(target);
    within.add(reference);
  }
  function fold(keyword: string, values: Json[]): void {
    if (keyword === 'allOf') parts.push(...values.slice(0, MAX_PARTS));
    else if (keyword === 'enum')
      add(
        keyword,
        besidesNull(values, (value) => value === null),
      );
    else if (keyword === 'type') {
      const types = besidesNull(values, (type) => type === 'null');
      add(keyword, types.length === 1 ? (types[0] ?? null) : types);
    } else if (keyword === 'anyOf' || keyword === 'oneOf') {
      const forms = besidesNull(values, isNullSchema);
      if (forms.length === 1) parts.push(forms[0]);
      else if (forms.every(isLabelledConstant))
        add(
          'enum',
          forms.map((form) => form.const),
        );
      else add(keyword, forms);
    } else add(keyword, values);
  }

  for (const part of parts) {
    if (parts.length > MAX_PARTS)
      throw new Refusal('TOO_LARGE', `A field is made of more than ${MAX_PARTS} schemas.`);
    if (part === false) omit('it is forbidden there, and now takes any value');
    for (const [keyword, value] of Object.entries(isObject(part) ? part : {})) {
      if (keyword === '$ref' && typeof value === 'string') follow(value);
      else if (keyword === 'const') add('enum', [value]);
      // OpenAPI's way of saying it.
      else if (keyword === 'nullable') allowsNull ||= value === true;
      else if (Array.isArray(value)) fold(keyword, value);
      else add(keyword, value);
    }
  }
  return { keywords: Object.fromEntries(keywords), allowsNull, within };
}
