import { toList, toObject } from '@/expression/functions/parameters';
import { pathReader } from '@/formats/field-path';
import type { Json, JsonObject } from '@/lib/json';
import type { Evaluator } from '@/model/evaluator';
import { inField } from './in-field';

/** Works on each item of a list. A failure names the field and the item. */
export function eachItem<Result>(list: Json, field: string, work: (item: Json) => Result): Result[] {
  return inField(field, () => toList(list)).map((item, index) => inField(field, () => work(item), index));
}

/** Works on a lone record, or on each record of a list. */
export function eachRecord<Result>(
  value: Json,
  field: string,
  work: (record: JsonObject) => Result,
): Result[] {
  if (Array.isArray(value)) return eachItem(value, field, (item) => work(toObject(item)));
  return [inField(field, () => work(toObject(value)))];
}

/** Changes a lone record into a record, and a list into a list. */
export function changeRecords(value: Json, field: string, change: (record: JsonObject) => Json): Json {
  const changed = eachRecord(value, field, change);
  return Array.isArray(value) ? changed : (changed[0] ?? null);
}

/** Reads a `fieldOrTemplate` setting for one item. */
export function itemReader(setting: string, evaluate: Evaluator): (item: Json) => Json {
  return setting.includes('{{') ? (item) => evaluate.withInput(item).value(setting) : pathReader(setting);
}
