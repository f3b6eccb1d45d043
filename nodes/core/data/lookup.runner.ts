import { ValueError } from '@/expression/syntax/errors';
import { sizeOf } from '@/expression/values/budget';
import { exactValue, identityOf } from '@/expression/values/values';
import { keysOf, withField } from '@/formats/field-path';
import { describe, type Json } from '@/lib/json';
import { grouped } from '@/model/limits';
import { defineRunner } from '@/model/node-runner';
import { inField } from '@/nodes/kit/in-field';
import { eachItem, eachRecord, itemReader } from '@/nodes/kit/records';
import { lookupNode } from './lookup';
import { lookupResult } from './lookup-result';

const MAX_KEY_LENGTH = 2_000;

/** Under which names a key is filed and sought, so that a map finds what `==` would. */
function namesOf(key: Json): { filed: string[]; sought: string[] } {
  if (key === null) return { filed: [], sought: [] };
  if (sizeOf(key) > MAX_KEY_LENGTH) {
    throw new ValueError(
      `A key may have at most ${grouped(MAX_KEY_LENGTH)} characters, but got ${describe(key)}.`,
    );
  }
  const own = identityOf(key);
  const number = exactValue(key);
  if (number === undefined) return { filed: [own], sought: [own] };
  const asText = `text of ${number}`;
  if (typeof key !== 'string') return { filed: [own], sought: [own, asText] };
  return { filed: [own, asText], sought: [own, String(number)] };
}

/** Gives the function that finds the first row with a key. */
function indexed(reference: Json, keyOf: (row: Json) => Json): (key: Json) => Json | undefined {
  const positions = new Map<string, number>();
  const rows: Json[] = [];
  eachItem(reference, 'reference', (row) => {
    for (const name of namesOf(keyOf(row)).filed) if (!positions.has(name)) positions.set(name, rows.length);
    rows.push(row);
  });
  return (key) =>
    rows[Math.min(rows.length, ...namesOf(key).sought.map((name) => positions.get(name) ?? rows.length))];
}

export const lookupRunner = defineRunner(lookupNode, ({ config, input, evaluate }) => {
  const { key, referenceKey = key, onMiss } = config;
  const reference = inField('reference', () => evaluate.value(config.reference));
  const find = indexed(reference, itemReader(referenceKey, evaluate));
  const keyOf = itemReader(key, evaluate);
  const into = keysOf(config.into);

  const passed: Json[] = [];
  const rejected: Json[] = [];
  const found = eachRecord(input, 'key', (record) => {
    const row = find(keyOf(record));
    if (row === undefined && onMiss === 'reject') rejected.push(record);
    else passed.push(withField(record, into, row ?? null));
    return row !== undefined;
  });
  const matched = found.filter(Boolean).length;
  const details = { matched, missed: found.length - matched };
  return lookupResult(input, passed, rejected, details);
});
