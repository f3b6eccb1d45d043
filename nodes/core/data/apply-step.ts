import { toList } from '@/expression/functions/parameters';
import { ValueError } from '@/expression/syntax/errors';
import { MILLISECONDS_IN, toInstant } from '@/expression/values/instants';
import { sortedBy } from '@/expression/values/sorting';
import { toNumber } from '@/expression/values/values';
import { keysIn, keysOf, readKeys, withField, withOnlyFields, withoutField } from '@/formats/field-path';
import type { Json, JsonObject } from '@/lib/json';
import type { Evaluator } from '@/model/evaluator';
import { inField } from '@/nodes/kit/in-field';
import { notFarTooLarge } from '@/nodes/kit/output-size';
import { changeRecords, eachItem, itemReader } from '@/nodes/kit/records';
import type { TransformStep } from './transform-steps';

type Step<Op extends TransformStep['op']> = Extract<TransformStep, { op: Op }>;

export interface StepContext {
  /** The step's place in the config, for errors. */
  place: string;
  evaluate: Evaluator;
  now: number;
}

function filter(value: Json, { when }: Step<'filter'>, { place, evaluate }: StepContext): Json {
  const holds = eachItem(value, `${place}.when`, (item) => evaluate.withInput(item).holds(when));
  return toList(value).filter((_, index) => holds[index]);
}

function sort(value: Json, { by }: Step<'sort'>, { place, evaluate }: StepContext): Json {
  const items = inField(place, () => toList(value));
  const keys = by.map(({ field, desc }, position) => {
    const column = notFarTooLarge(eachItem(items, `${place}.by[${position}]`, itemReader(field, evaluate)));
    return { of: (_: Json, index: number): Json => column[index] ?? null, descending: desc };
  });
  return sortedBy(items, keys);
}

function toCount(value: Json): number {
  const count = toNumber(value);
  if (!Number.isInteger(count) || count < 0)
    throw new ValueError(`${count} is not a whole number from 0 up.`);
  return count;
}

function slice(value: Json, step: Step<'slice'>, { place, evaluate }: StepContext): Json {
  const items = inField(place, () => toList(value));
  const [first, last, skip = 0, take = first] = (['first', 'last', 'skip', 'take'] as const).map((name) => {
    const given = step[name];
    return given === undefined
      ? undefined
      : inField(`${place}.${name}`, () => toCount(evaluate.value(given)));
  });
  if (last !== undefined) return items.slice(Math.max(0, items.length - last));
  return items.slice(skip, take === undefined ? undefined : skip + take);
}

function locator(path: string): (record: JsonObject) => readonly string[] {
  const keys = keysOf(path);
  return (record) => keysIn(record, path, keys);
}

/** All renamings read the record as it came, so two fields can swap names. */
function renamed(
  chosen: JsonObject,
  record: JsonObject,
  moves: [readonly string[], readonly string[]][],
): JsonObject {
  let result = chosen;
  for (const [from] of moves) result = withoutField(result, from);
  for (const [from, to] of moves) {
    const value = readKeys(record, from);
    if (value !== undefined) result = withField(result, to, value);
  }
  return result;
}

function project(
  value: Json,
  { keep, drop = [], rename = [] }: Step<'project'>,
  { place }: StepContext,
): Json {
  const kept = keep?.map(locator);
  const dropped = drop.map(locator);
  const moves = rename.map(({ from, to }) => ({ from: locator(from), to: keysOf(to) }));
  return changeRecords(value, place, (record) => {
    let chosen = kept
      ? withOnlyFields(
          record,
          kept.map((locate) => locate(record)),
        )
      : record;
    for (const locate of dropped) chosen = withoutField(chosen, locate(record));
    return renamed(
      chosen,
      record,
      moves.map(({ from, to }) => [from(record), to]),
    );
  });
}

function setEach(value: Json, field: string, valueFor: (record: JsonObject) => Json): Json {
  const locate = locator(field);
  return changeRecords(value, field, (record) => withField(record, locate(record), valueFor(record)));
}

function age(value: Json, { field, from, unit }: Step<'age'>, { evaluate, now }: StepContext): Json {
  const dateOf = itemReader(from, evaluate);
  return setEach(value, field, (record) => {
    const date = dateOf(record);
    return date === null || date === '' ? null : (now - toInstant(date)) / MILLISECONDS_IN[unit];
  });
}

export function applyStep(value: Json, step: TransformStep, context: StepContext): Json {
  switch (step.op) {
    case 'filter':
      return filter(value, step, context);
    case 'sort':
      return sort(value, step, context);
    case 'slice':
      return slice(value, step, context);
    case 'project':
      return notFarTooLarge(project(value, step, context));
    case 'compute':
      return notFarTooLarge(
        setEach(value, step.field, (record) => context.evaluate.withInput(record).value(step.value)),
      );
    case 'literal':
      return notFarTooLarge(setEach(value, step.field, () => step.value));
    case 'age':
      return age(value, step, context);
  }
}
