import { describe, type Json } from '@/lib/json';
import type { RuleOperator, RuleType } from '@/model/rule';
import { ValueError } from '../syntax/errors';
import type { Budget } from './budget';
import { toDuration } from './durations';
import { instantsOf, isoInstant, toInstant } from './instants';
import { matchesPattern } from './pattern';
import { contains, equals, isEmpty, numericOrder, order, toExact, toStrictBoolean, toText } from './values';

interface Context {
  budget: Budget;
  now(): number;
  as: RuleType | undefined;
}

type Test = (left: Json, right: Json, context: Context) => boolean;

function dateOrder(left: Json, right: Json): number | undefined {
  const iso = [isoInstant(left), isoInstant(right)];
  const [first, second] = iso.includes(undefined) ? (instantsOf([left, right]) ?? []) : iso;
  return first === undefined || second === undefined ? undefined : order(first, second);
}

/** Numbers and numeric text are ordered by value, dates by time, and other text as text. */
export function compare(left: Json, right: Json): number {
  const difference = numericOrder(left, right) ?? dateOrder(left, right);
  if (difference !== undefined) return difference;
  if (typeof left === 'string' && typeof right === 'string') return order(left, right);
  throw new ValueError(`Cannot compare ${describe(left)} with ${describe(right)}.`);
}

function choicesIn(right: Json): Json[] {
  if (Array.isArray(right)) return right;
  if (typeof right === 'string') return right.split(',').map((choice) => choice.trim());
  return right === null ? [] : [right];
}

function spells(value: Json, ...words: string[]): boolean {
  return typeof value !== 'object' && words.includes(String(value).trim().toLowerCase());
}

const not =
  (test: Test): Test =>
  (left, right, context) =>
    !test(left, right, context);

const matches: Test = (left, right, { budget }) => matchesPattern(toText(left), toText(right), budget);
const has: Test = (left, right, { budget }) => {
  budget.search(left, right);
  return contains(left, right);
};
const isIn: Test = (left, right) => contains(choicesIn(right), left);

function ordered(holds: (difference: number) => boolean): Test {
  return (left, right, { as }) =>
    holds(as === 'text' ? order(toText(left), toText(right)) : compare(left, right));
}

export const RULE_TESTS: Record<RuleOperator, Test> = {
  equals,
  notEquals: not(equals),
  greaterThan: ordered((difference) => difference > 0),
  greaterThanOrEqual: ordered((difference) => difference >= 0),
  lessThan: ordered((difference) => difference < 0),
  lessThanOrEqual: ordered((difference) => difference <= 0),
  contains: has,
  notContains: not(has),
  startsWith: (left, right) => right !== null && toText(left).startsWith(toText(right)),
  endsWith: (left, right) => right !== null && toText(left).endsWith(toText(right)),
  matchesRegex: matches,
  notMatchesRegex: not(matches),
  isIn,
  isNotIn: not(isIn),
  olderThan: (left, right, { now }) => now() - toInstant(left) > toDuration(right),
  youngerThan: (left, right, { now }) => now() - toInstant(left) < toDuration(right),
  isEmpty,
  isNotEmpty: not(isEmpty),
  isTrue: (left) => spells(left, 'true', '1'),
  isFalse: (left) => spells(left, 'false', '0'),
  exists: (left) => left !== null,
  notExists: (left) => left === null,
};

const CONVERSIONS: Record<RuleType, (value: Json) => Json> = {
  text: toText,
  number: toExact,
  boolean: toStrictBoolean,
  date: (value) => new Date(toInstant(value)).toISOString(),
};

/** These ask whether there is a value at all, so a missing path is an answer and not an error. */
export function asksForPresence(operator: RuleOperator): boolean {
  return ['exists', 'notExists', 'isEmpty', 'isNotEmpty'].includes(operator);
}

/** Applies a rule's `as`. A list of choices is converted item by item, and a length of time not at all. */
export function converted(operator: RuleOperator, left: Json, right: Json, as: RuleType): [Json, Json] {
  const convert = CONVERSIONS[as];
  if (asksForPresence(operator)) return [left, right];
  if (operator === 'isIn' || operator === 'isNotIn') return [convert(left), choicesIn(right).map(convert)];
  if (operator.endsWith('ontains') && Array.isArray(left)) return [left.map(convert), convert(right)];
  const keepsRight = ['olderThan', 'youngerThan', 'isTrue', 'isFalse'].includes(operator);
  return [convert(left), keepsRight ? right : convert(right)];
}
