import { ValueError } from '@/expression/syntax/errors';
import { toText } from '@/expression/values/values';
import { describe, isObject, type Json, type JsonObject, mapValues } from '@/lib/json';
import type { Evaluator, Landing } from '@/model/evaluator';
import { inField } from './in-field';
import { fillJsonOrText } from './json-template';

/** Fills in a field that names something, such as a key or a topic, and so cannot come out empty. */
export function fillName(field: string, template: string, evaluate: Evaluator, landing?: Landing): string {
  return inField(field, () => {
    const name = evaluate.text(template, landing);
    if (name === '') throw new ValueError('It came out empty.');
    return name;
  });
}

export function fillWholeNumber(
  field: string,
  template: number | string,
  [min, max]: readonly [number, number],
  evaluate: Evaluator,
): number {
  return inField(field, () => {
    const value = evaluate.value(template);
    const number = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
    if (typeof number === 'number' && Number.isInteger(number) && number >= min && number <= max)
      return number;
    throw new ValueError(`It must be a whole number from ${min} to ${max}, not ${describe(value)}.`);
  });
}

export function fillJson(field: string, template: Json, evaluate: Evaluator): Json {
  return inField(field, () => fillJsonOrText(template, evaluate));
}

export function fillObject(field: string, template: Json, evaluate: Evaluator): JsonObject {
  return inField(field, () => {
    const value = fillJsonOrText(template, evaluate);
    if (!isObject(value)) throw new ValueError(`It must be an object, not ${describe(value)}.`);
    return value;
  });
}

/** Names with texts, such as a message's headers. */
export function fillTexts(field: string, templates: JsonObject, evaluate: Evaluator): Record<string, string> {
  return mapValues(templates, (template, name) =>
    inField(`${field}.${name}`, () => evaluate.text(toText(template))),
  );
}

/** Text stays as it is, and any other value becomes JSON. */
export function asStoredText(value: Json): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}
