import { setImmediate } from 'node:timers/promises';
import { add, resolve } from '@/expression/values/arithmetic';
import { exactValue } from '@/expression/values/values';
import { keysOf, withChangedField } from '@/formats/field-path';
import type { Json, JsonObject } from '@/lib/json';
import type { Numeric } from '@/lib/long-number';
import { suggest } from '@/lib/nearest';
import { LIMITS } from '@/model/limits';
import { defineRunner } from '@/model/node-runner';
import { outputTooLarge } from '@/model/output-limit';
import { changeRecords } from '@/nodes/kit/records';
import { GENERATOR_NAMES, readFake } from './fakes';
import { type MaskRule, maskNode } from './mask';

const REDACTED = '***';

type Mask = (value: Json) => Json;
type Warn = (message: string) => void;

function varied(value: Numeric, range: number): Numeric {
  const isWhole = !String(value).includes('.') && Number.isInteger(range);
  const change = isWhole
    ? Math.floor(Math.random() * (2 * range + 1)) - range
    : (2 * Math.random() - 1) * range;
  return resolve(add(value, change));
}

function variance(range: number | undefined, warn: Warn): Mask {
  return (value) => {
    if (value === null) return null;
    const number = exactValue(value);
    if (number !== undefined && range !== undefined)
      return typeof value === 'string' ? String(varied(number, range)) : varied(number, range);
    // The warning does not quote the value, which is meant to be secret.
    warn(`It gets ${REDACTED}, because ${range === undefined ? 'there is no range' : 'it is not a number'}.`);
    return REDACTED;
  };
}

async function fake(pattern: string, warn: Warn): Promise<Mask> {
  const generate = readFake(pattern);
  if ('unknown' in generate) {
    const { unknown } = generate;
    const reason = unknown
      ? `there is no generator "${unknown}"${suggest(unknown, GENERATOR_NAMES)}`
      : 'no generator is named.';
    warn(`It gets ${REDACTED}, because ${reason}`);
    return () => REDACTED;
  }
  const { faker } = await import('@faker-js/faker/locale/en');
  let characters = 0;
  return () => {
    const value = generate(faker);
    characters += String(value).length;
    if (characters > LIMITS.stepOutputBytes) throw outputTooLarge();
    return value;
  };
}

async function maskFor({ mask, varianceRange, faker }: MaskRule, warn: Warn): Promise<Mask> {
  if (mask === 'variance') return variance(varianceRange ?? undefined, warn);
  if (mask === 'faker') return fake(faker ?? '', warn);
  return () => (mask === 'redact' ? REDACTED : null);
}

/** A record may have both a field called `a.b` and a field `b` in `a`. Neither is left in the open. */
function masker(field: string, mask: Mask): (record: JsonObject) => JsonObject {
  const keys = keysOf(field);
  return (record) =>
    withChangedField(keys.length > 1 ? withChangedField(record, [field], mask) : record, keys, mask);
}

export const maskRunner = defineRunner(maskNode, async ({ config: { rules }, input, log, signal }) => {
  const warnings = new Set<string>();
  let output = input;
  for (const rule of input === null ? [] : rules) {
    const mask = await maskFor(rule, (message) => warnings.add(`Field "${rule.field}": ${message}`));
    output = changeRecords(output, rule.field, masker(rule.field, mask));
    // Making up 100,000 values takes a second, so other runs get a turn between rules.
    if (rule.mask === 'faker') await setImmediate(undefined, { signal });
  }
  for (const warning of warnings) log('warn', warning);
  return { output };
});
