import type { BSON, Document } from 'mongodb';
import { ValueError } from '@/expression/syntax/errors';
import { parseTemplate } from '@/expression/syntax/template';
import { toInstant } from '@/expression/values/instants';
import { toText } from '@/expression/values/values';
import { tryParseJson } from '@/formats/parse-json';
import { describe, isObject, type Json, type JsonObject } from '@/lib/json';
import { isInt64, LongNumber } from '@/lib/long-number';
import { readDate } from '@/lib/written/dates';
import type { Evaluator } from '@/model/evaluator';

/** What a place in a template means to the server: a `query`, the `operand` of a field in one, or plain `data`. */
type Place = 'query' | 'operand' | 'data';

const TAKES_QUERIES = ['$and', '$or', '$nor', '$elemMatch'];
/** In these, text is code or a field's path, so no value is safe. */
const TAKES_NO_VALUES = ['$where', '$expr', '$jsonSchema'];

function toDecimal(bson: typeof BSON, text: string): BSON.Decimal128 {
  try {
    return bson.Decimal128.fromString(text);
  } catch {
    throw new ValueError(`MongoDB cannot keep ${describe(text)} as a number, of which it holds 34 digits.`);
  }
}

/** With each long number as the type that keeps its digits. */
function exact(bson: typeof BSON, value: Json): unknown {
  if (value instanceof LongNumber)
    return isInt64(value.text) ? BigInt(value.text) : toDecimal(bson, value.text);
  if (Array.isArray(value)) return value.map((item) => exact(bson, item));
  if (!isObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, exact(bson, inner)]));
}

function typedValue(bson: typeof BSON, type: string, value: Json): unknown {
  const text = toText(value);
  const check = (isValid: boolean, wanted: string): void => {
    if (!isValid) throw new ValueError(`${type} needs ${wanted}, not ${describe(value)}.`);
  };
  switch (type) {
    case '$oid':
      check(/^[\da-f]{24}$/i.test(text), '24 hexadecimal digits');
      return new bson.ObjectId(text);
    case '$date':
      check(!/T[\d:.]+$/.test(readDate(text, 'dmy') ?? ''), 'a date, or a time with its offset');
      return new Date(toInstant(value));
    case '$numberLong':
      check(isInt64(text), 'a 64-bit integer');
      return BigInt(text);
    case '$numberDecimal':
      check(/^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text), 'a number');
      return toDecimal(bson, text);
    default:
      return undefined;
  }
}

function operatorIn(value: Json): string | undefined {
  if (Array.isArray(value)) return value.map(operatorIn).find(Boolean);
  return isObject(value) ? Object.keys(value).find((key) => key.startsWith('$')) : undefined;
}

/** What an expression gave, in a form that the server cannot take for an operator. */
function asValue(value: Json, place: Place): Json {
  if (place === 'data') return value;
  if (place === 'query' && Array.isArray(value)) return value.map((each) => asValue(each, place));
  const operator = operatorIn(value);
  if (operator)
    throw new ValueError(
      `An expression gave the operator ${operator}; write operators in the filter itself.`,
    );
  if (place === 'operand' || !isObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([field, wanted]) => [field, { $eq: wanted }]));
}

/** JSON that was written as text is read as if it had been written as an object. */
function unquoted(template: Json): Json {
  if (typeof template !== 'string' || parseTemplate(template).lone) return template;
  const parsed = tryParseJson(template);
  if (parsed !== undefined) return parsed;
  throw new ValueError('It must be an object, with each expression inside quotes, or one expression alone.');
}

function converter(bson: typeof BSON, evaluate: Evaluator): (template: Json, place: Place) => unknown {
  function field(key: string, template: Json, place: Place): unknown {
    if (place === 'data') return convert(template, place);
    if (TAKES_NO_VALUES.includes(key) && JSON.stringify(template).includes('{{'))
      throw new ValueError(`${key} cannot hold an expression, whose value it would run as code.`);
    if (key.startsWith('$')) return convert(template, TAKES_QUERIES.includes(key) ? 'query' : 'operand');
    if (typeof template !== 'string') return convert(template, 'operand');
    const value = evaluate.value(template);
    return exact(bson, isObject(value) ? { $eq: value } : value);
  }

  function object(template: JsonObject, place: Place): unknown {
    const entries = Object.entries(template);
    const [only] = entries.length === 1 ? entries : [];
    if (only && /^\$(oid|date|numberLong|numberDecimal)$/.test(only[0]))
      return typedValue(bson, only[0], evaluate.value(only[1]));
    return Object.fromEntries(entries.map(([key, inner]) => [key, field(key, inner, place)]));
  }

  function convert(template: Json, place: Place): unknown {
    if (Array.isArray(template)) return template.map((each) => convert(each, place));
    return isObject(template)
      ? object(template, place)
      : exact(bson, asValue(evaluate.value(template), place));
  }
  return convert;
}

function asDocument(value: unknown): Document {
  if (!isObject(value)) throw new ValueError(`It must be an object, not ${describe(value as Json)}.`);
  return value;
}

export function toFilter(bson: typeof BSON, template: Json, evaluate: Evaluator): Document {
  return asDocument(converter(bson, evaluate)(unquoted(template), 'query'));
}

export function toDocuments(bson: typeof BSON, template: Json, evaluate: Evaluator): Document | Document[] {
  const value = converter(bson, evaluate)(unquoted(template), 'data');
  return Array.isArray(value) ? value.map(asDocument) : asDocument(value);
}
