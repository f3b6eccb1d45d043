import { describe, isListOrObject, isObject, type Json } from '@/lib/json';
import { ValueError } from './syntax/errors';
import { checkTextLength } from './values/budget';
import { percentEncode } from './values/escapes';
import { toText } from './values/values';

export type FormPair = [name: string, value: string];

function* pairsOf(name: string, value: Json, isNested: boolean): Generator<FormPair> {
  if (isObject(value)) {
    for (const [key, inner] of Object.entries(value)) {
      if (/^$|[[\]]/.test(key))
        throw new ValueError(
          `The name ${describe(key)} cannot go inside ${name}[…]. Rename it, or send the object with toJson().`,
        );
      yield* pairsOf(`${name}[${key}]`, inner, true);
    }
  } else if (!Array.isArray(value)) {
    yield [name, toText(value)];
  } else if (value.some(isListOrObject)) {
    // Only a number tells a server which fields belong to one item.
    const list = name.replace(/\[\]$/, '');
    for (const [index, item] of value.entries()) yield* pairsOf(`${list}[${index}]`, item, true);
  } else {
    // Servers that read nested names keep only the last value of one that lacks the "[]".
    for (const item of value) yield [isNested ? `${name}[]` : name, toText(item)];
  }
}

/** The fields of a form or a query: a list repeats its name, and an object is `a[b]`, as Stripe, PHP and Rails read it. */
export function formPairs(fields: Json): FormPair[] {
  if (!isObject(fields))
    throw new ValueError(`A form needs an object of names and values, not ${describe(fields)}.`);
  const pairs: FormPair[] = [];
  let length = 0;
  for (const [name, value] of Object.entries(fields)) {
    for (const pair of pairsOf(name, value, false)) {
      // A long name is written again for every value below it.
      length += pair[0].length + pair[1].length;
      checkTextLength(length);
      pairs.push(pair);
    }
  }
  return pairs;
}

/** A list or object, and where it stands as JSON in a query or a form that is written as text. */
export interface PlacedValue {
  value: Json;
  start: number;
  end: number;
}

function joined(pairs: FormPair[]): string {
  return pairs.map((pair) => pair.map(percentEncode).join('=')).join('&');
}

/** The pairs that replace `lead` and the value after it. Undefined if the value is only a part of a pair's own. */
function spread(lead: string, value: Json): string | undefined {
  if (lead === '') return isObject(value) ? joined(formPairs(value)) : undefined;
  if (!/^[^=]+=$/.test(lead)) return undefined;
  const [name = ''] = new URLSearchParams(lead).keys();
  // A filter that is left out would match everything, so one with no values stays, as it does for nil.
  return joined(formPairs({ [name]: value })) || lead;
}

/** Writes as pairs each list or object that is all of a pair's value. The pairs lie from `start` to `end`. */
export function spreadValues(text: string, placed: PlacedValue[], start: number, end: number): string {
  let result = '';
  let copied = 0;
  for (const place of placed) {
    const endsPair = place.end === end || text[place.end] === '&';
    if (place.start < start || place.end > end || !endsPair) continue;
    const pairStart = Math.max(text.lastIndexOf('&', place.start) + 1, start);
    const pairs = spread(text.slice(pairStart, place.start), place.value);
    if (pairs === undefined) continue;
    result += text.slice(copied, pairStart) + pairs;
    checkTextLength(result.length);
    copied = place.end;
  }
  return result + text.slice(copied);
}
