import type { ErrorObject, FuncKeywordDefinition } from 'ajv';
import Decimal from 'decimal.js';
import { type Json, type JsonObject, typeName } from '@/lib/json';
import { isNumeric, LongNumber, type Numeric, toDouble } from '@/lib/long-number';
import { withLongNumbersAsText } from '@/lib/long-numbers-as-text';
import { follow } from './pointers';

// Ajv knows only doubles. So a value with long numbers is checked with their digits in their place, against a copy of
// the schema in which one keyword of ours stands for `type` and the keywords of numbers.

const EXACT = 'x-exact';

/** Each with the comparison that its fault names, and the results of `Decimal.cmp` that satisfy it. */
const BOUNDS: [keyword: string, comparison: string, allowed: number[]][] = [
  ['minimum', '>=', [0, 1]],
  ['maximum', '<=', [-1, 0]],
  ['exclusiveMinimum', '>', [1]],
  ['exclusiveMaximum', '<', [-1]],
];
const OF_NUMBERS = [...BOUNDS.map(([keyword]) => keyword), 'multipleOf'];

/** One schema, for values that have no long number: to them, a long bound is as good as the nearest double. */
export function forDoubles(schema: JsonObject): JsonObject {
  const bounds = OF_NUMBERS.flatMap((keyword) => {
    const bound = schema[keyword];
    return bound instanceof LongNumber ? [[keyword, toDouble(bound)]] : [];
  });
  return { ...schema, ...Object.fromEntries(bounds) };
}

/** One schema, for values that have been through `withLongNumbersAsText`. */
export function forDigits(schema: JsonObject): JsonObject {
  const [ours, rest]: [JsonObject, JsonObject] = [{}, {}];
  for (const [keyword, value] of Object.entries(schema)) {
    if (keyword === 'type' || keyword === 'nullable' || OF_NUMBERS.includes(keyword)) ours[keyword] = value;
    else if (keyword !== '__proto__')
      rest[keyword] = keyword === 'enum' || keyword === 'const' ? withLongNumbersAsText(value) : value;
  }
  return { ...rest, [EXACT]: ours };
}

function typesOf(value: Json): string[] {
  if (!isNumeric(value)) return [value === null ? 'null' : typeName(value)];
  if (!new Decimal(String(value)).isInteger()) return ['number'];
  // Schemas take ids as text, and some senders write long ones bare.
  return value instanceof LongNumber ? ['number', 'integer', 'string'] : ['number', 'integer'];
}

function numberFault(
  value: Numeric,
  { multipleOf, ...bounds }: JsonObject,
): Partial<ErrorObject> | undefined {
  const exact = new Decimal(String(value));
  for (const [keyword, comparison, allowed] of BOUNDS) {
    const limit = bounds[keyword];
    if (isNumeric(limit) && !allowed.includes(exact.cmp(String(limit))))
      return { keyword, params: { comparison, limit } };
  }
  if (!isNumeric(multipleOf)) return undefined;
  // Dividing takes a step for each digit, and an exponent can ask for billions.
  const isMultiple = Number.isFinite(toDouble(value)) && exact.mod(String(multipleOf)).isZero();
  return isMultiple ? undefined : { keyword: 'multipleOf', params: { multipleOf } };
}

function faultOf(value: Json, keywords: JsonObject): Partial<ErrorObject> | undefined {
  const { type, nullable } = keywords;
  const allowed = [type ?? [], nullable ? 'null' : []].flat();
  if (type !== undefined && !typesOf(value).some((each) => allowed.includes(each)))
    return { keyword: 'type', params: { type } };
  return isNumeric(value) ? numberFault(value, keywords) : undefined;
}

/** `original` gives the value being checked, with its long numbers still in it. */
export function exactKeyword(original: () => Json): FuncKeywordDefinition {
  return {
    keyword: EXACT,
    compile(keywords: JsonObject) {
      const validate: ReturnType<NonNullable<FuncKeywordDefinition['compile']>> = (value: Json, context) => {
        const given =
          typeof value === 'string' ? follow(context?.instancePath ?? '', original()).value : value;
        const fault = faultOf(given instanceof LongNumber ? given : value, keywords);
        validate.errors = fault ? [fault] : [];
        return !fault;
      };
      return validate;
    },
  };
}
