import { toObject } from '@/expression/functions/parameters';
import { ValueError } from '@/expression/syntax/errors';
import { fromJsonText, toExact, toStrictBoolean, toText } from '@/expression/values/values';
import { keysIn, withField, withOnlyFields, withoutField } from '@/formats/field-path';
import { describe, isObject, type Json, type JsonObject } from '@/lib/json';
import type { Evaluator } from '@/model/evaluator';
import type { ConfigOf } from '@/model/node-definition';
import { defineRunner } from '@/model/node-runner';
import { inField } from '@/nodes/kit/in-field';
import { fillJsonOrText } from '@/nodes/kit/json-template';
import { notFarTooLarge } from '@/nodes/kit/output-size';
import { type SET_TYPES, setNode } from './set';

type Config = ConfigOf<typeof setNode>;
type SetType = (typeof SET_TYPES)[number];

const CONVERSIONS: Record<SetType, (value: Json) => Json> = {
  auto: (value) => value,
  string: toText,
  number: toExact,
  boolean: toStrictBoolean,
  json: (value) => (typeof value === 'string' ? fromJsonText(value) : value),
  array(value) {
    const read = typeof value === 'string' && value.trimStart().startsWith('[') ? fromJsonText(value) : value;
    return Array.isArray(read) ? read : [read];
  },
};

function convert(template: Json, type: SetType, evaluate: Evaluator, { ignoreTypeErrors }: Config): Json {
  try {
    const value =
      type === 'json' || type === 'array' ? fillJsonOrText(template, evaluate) : evaluate.value(template);
    return value === null ? null : CONVERSIONS[type](notFarTooLarge(value));
  } catch (error) {
    if (ignoreTypeErrors && error instanceof ValueError) return evaluate.value(template);
    throw error;
  }
}

function keysOf(name: string, object: JsonObject, { dotNotation }: Config): readonly string[] {
  return dotNotation ? keysIn(object, name) : [name];
}

function keptFields(input: Json, config: Config): JsonObject {
  const { include } = config;
  if (include === 'none' || !isObject(input)) return {};
  if (include === 'all') return input;
  return withOnlyFields(
    input,
    include.map((name) => keysOf(name, input, config)),
  );
}

export const setRunner = defineRunner(setNode, ({ config, input, evaluate, log }) => {
  if (config.include === 'all' && input !== null && !isObject(input)) {
    log('info', `The input is ${describe(input)}, which has no fields to keep.`);
  }
  let output = keptFields(input, config);

  const { json } = config;
  if (json !== undefined) {
    const filled = inField('json', () =>
      toObject(typeof json === 'string' ? evaluate.json(json) : evaluate.value(json)),
    );
    output = { ...output, ...filled };
  }
  for (const { name, value, type } of config.fields ?? []) {
    output = inField(name, () =>
      withField(output, keysOf(name, output, config), convert(value, type, evaluate, config)),
    );
  }
  for (const name of config.remove) output = withoutField(output, keysOf(name, output, config));
  return { output: notFarTooLarge(output) };
});
