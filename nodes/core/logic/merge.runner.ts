import { ValueError } from '@/expression/syntax/errors';
import { checkListLength } from '@/expression/values/budget';
import { describe, isObject, type Json } from '@/lib/json';
import { defineRunner } from '@/model/node-runner';
import { notFarTooLarge } from '@/nodes/kit/output-size';
import { mergeNode } from './merge';

type Delivered = { from: string; value: Json };

function fieldsOf({ from, value }: Delivered): [string, Json][] {
  if (value === null || isObject(value)) return Object.entries(value ?? {});
  throw new ValueError(
    `Only objects can be combined, but "${from}" sent ${describe(value)}; use "append" or "keyed".`,
  );
}

function appended(deliveries: Delivered[]): Json {
  const lists = deliveries.map(({ value }) => (Array.isArray(value) ? value : [value]));
  checkListLength(lists.reduce((count, { length }) => count + length, 0));
  return ([] as Json[]).concat(...lists);
}

function keyed(deliveries: Delivered[]): Json {
  return Object.fromEntries(deliveries.map(({ from, value }) => [from, value]));
}

const MERGES = {
  keyed,
  combine: (deliveries: Delivered[]): Json => Object.fromEntries(deliveries.flatMap(fieldsOf)),
  append: appended,
};

export const mergeRunner = defineRunner(mergeNode, ({ config, deliveries }) => ({
  output: notFarTooLarge(MERGES[config.mode](deliveries)),
}));
