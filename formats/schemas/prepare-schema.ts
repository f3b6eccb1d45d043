import { describe, isObject, type Json, type JsonObject, mapValues } from '@/lib/json';
import { Refusal } from '@/model/errors';
import { decodedReference, escapedKey } from './pointers';

/** Stands beside every reference, so that following them can be counted. */
export const FOLLOWS_REFERENCE = 'x-follows-reference';
/** Stands in every schema, so that collecting faults can stop once there are enough. */
export const STOPS_EARLY = 'x-stops-early';

const MAX_DEPTH = 50;

const HOLD_SCHEMAS = new Set([
  ...['allOf', 'anyOf', 'oneOf', 'not', 'if', 'then', 'else'],
  ...['items', 'prefixItems', 'additionalItems', 'unevaluatedItems', 'contains'],
  ...['additionalProperties', 'unevaluatedProperties', 'propertyNames'],
]);
const HOLD_NAMED_SCHEMAS = new Set([
  ...['properties', 'patternProperties', 'dependentSchemas', 'dependencies'],
  ...['$defs', 'definitions'],
]);
// To Ajv, these would move what references point at, or turn the check's answer into a promise.
const DROPPED = new Set(['$schema', '$id', 'id', '$anchor', '$async', FOLLOWS_REFERENCE, STOPS_EARLY]);
const UNSUPPORTED = ['$dynamicRef', '$recursiveRef'];

export function badSchema(reason: string): Refusal {
  return new Refusal('BAD_INPUT', `The JSON Schema is not valid: ${reason}.`);
}

/** A copy for Ajv with our two keywords added, whose references are known to stay within it. */
export function prepareSchema(root: Json, adapt: (schema: JsonObject) => JsonObject): Json {
  const places = new Set<string>();
  const references: string[] = [];

  function inKeyword(keyword: string, value: Json, place: string, depth: number): Json {
    if (HOLD_NAMED_SCHEMAS.has(keyword) && isObject(value))
      return mapValues(value, (each, name) => copy(each, `${place}/${escapedKey(name)}`, depth));
    if (!HOLD_SCHEMAS.has(keyword)) return value;
    return Array.isArray(value)
      ? value.map((each, index) => copy(each, `${place}/${index}`, depth))
      : copy(value, place, depth);
  }

  function copy(schema: Json, place: string, depth: number): Json {
    if (typeof schema === 'boolean' || isObject(schema)) places.add(place);
    if (!isObject(schema)) return schema;
    if (depth > MAX_DEPTH) throw badSchema(`it nests deeper than the limit of ${MAX_DEPTH} levels`);
    const unsupported = UNSUPPORTED.find((keyword) => keyword in schema);
    if (unsupported) throw badSchema(`${unsupported} is not supported; use $ref`);

    const kept: JsonObject = Object.fromEntries(
      Object.entries(adapt(schema))
        .filter(([keyword]) => !DROPPED.has(keyword))
        .map(([keyword, value]) => [keyword, inKeyword(keyword, value, `${place}/${keyword}`, depth + 1)]),
    );
    if (typeof schema.$ref !== 'string') return { ...kept, [STOPS_EARLY]: true };
    references.push(schema.$ref);
    return { ...kept, [STOPS_EARLY]: true, [FOLLOWS_REFERENCE]: true };
  }

  const prepared = copy(root, '#', 0);
  const stray = references.find((reference) => !places.has(decodedReference(reference)));
  if (stray === undefined) return prepared;
  throw badSchema(
    stray.startsWith('#')
      ? `the reference ${describe(stray)} leads to no schema`
      : `the reference ${describe(stray)} leads outside it; copy that schema into "$defs"`,
  );
}
