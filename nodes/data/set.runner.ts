import { ValueError } from '@/expression/errors';
import { toNumber, toStrictBoolean, toText } from '@/expression/values';
import { messageOf } from '@/model/errors';
import { readPath, withField, withoutField } from '@/model/field-path';
import { describe, isObject, type Json, type JsonObject } from '@/model/json';
import type { ConfigOf } from '@/model/node-definition';
import { defineRunner } from '@/model/node-runner';
import { parseJson } from '@/model/parse-json';
import { inField } from '../in-field';
import { type SET_TYPES, setNode } from './set';

type Config = ConfigOf<typeof setNode>;
type SetType = (typeof SET_TYPES)[number];

function fromJsonText(value: Json): Json {
  try {
    return typeof value === 'string' ? parseJson(value, describe(value)) : value;
  } catch (error) {
    throw new ValueError(messageOf(error));
  }
}

const CONVERSIONS: Record<SetType, (value: Json) => Json> = {
  auto: (value) => value,
  string: toText,
  number: toNumber,
  boolean: toStrictBoolean,
  json: fromJsonText,
  array(value) {
    const read = typeof value === 'string' && value.trimStart().startsWith('[') ? fromJsonText(value) : value;
    return Array.isArray(read) ? read : [read];
  },
};

function convert(value: Json, type: SetType, { ignoreTypeErrors }: Config): Json {
  try {
    return value === null ? null : CONVERSIONS[type](value);
  } catch (error) {
    if (ignoreTypeErrors && error instanceof ValueError) return value;
    throw error;
  }
}

function keysOf(name: string, { dotNotation }: Config): string[] {
  return dotNotation ? name.split('.') : [name];
}

function keptFields(input: Json, config: Config): JsonObject {
  const { include } = config;
  if (include === 'none' || !isObject(input)) return {};
  if (include === 'all') return input;
  return include.reduce<JsonObject>((kept, name) => {
    const value = readPath(input, name);
    return value === undefined ? kept : withField(kept, keysOf(name, config), value);
  }, {});
}

export const setRunner = defineRunner(setNode, ({ config, input, evaluate, log }) => {
  if (config.include === 'all' && input !== null && !isObject(input)) {
    log('info', `The input is ${describe(input)}, which has no fields to keep.`);
  }
  let output = keptFields(input, config);

  const { json } = config;
  if (json !== undefined) {
    const filled = inField('json', () =>
      typeof json === 'string' ? evaluate.json(json) : evaluate.value(json),
    );
    if (!isObject(filled))
      throw new ValueError(`Field "json": Expected an object, but got ${describe(filled)}.`);
    output = { ...output, ...filled };
  }
  for (const { name, value, type } of config.fields ?? []) {
    output = withField(
      output,
      keysOf(name, config),
      inField(name, () => convert(evaluate.value(value), type, config)),
    );
  }
  for (const name of config.remove) output = withoutField(output, keysOf(name, config));
  return { output };
});
