import { isoInstant } from '@/expression/values/instants';
import { isObject, type Json } from '@/lib/json';
import { isNumeric } from '@/lib/long-number';
import {
  type Comparison,
  isUnary,
  RULE_OPERATORS,
  RULE_TYPES,
  type Rule,
  type RuleOperator,
  type RuleType,
} from '@/model/rule';

export type Match = 'all' | 'any';
export type RuleGroup = { all: Rule[] } | { any: Rule[] };
export type Compared = RuleType | 'list' | 'object';

export const BLANK_COMPARISON: Comparison = { left: '', op: 'equals' };

const LABELS: Record<RuleOperator, string> = {
  equals: 'equals',
  notEquals: 'does not equal',
  greaterThan: 'is greater than',
  greaterThanOrEqual: 'is at least',
  lessThan: 'is less than',
  lessThanOrEqual: 'is at most',
  contains: 'contains',
  notContains: 'does not contain',
  startsWith: 'starts with',
  endsWith: 'ends with',
  matchesRegex: 'matches pattern',
  notMatchesRegex: 'does not match pattern',
  isIn: 'is one of',
  isNotIn: 'is not one of',
  olderThan: 'is older than',
  youngerThan: 'is younger than',
  isEmpty: 'is empty',
  isNotEmpty: 'is not empty',
  isTrue: 'is true',
  isFalse: 'is false',
  exists: 'exists',
  notExists: 'does not exist',
};

const DATE_LABELS: Partial<Record<RuleOperator, string>> = {
  greaterThan: 'is after',
  greaterThanOrEqual: 'is at or after',
  lessThan: 'is before',
  lessThanOrEqual: 'is at or before',
};

const EQUALITY: RuleOperator[] = ['equals', 'notEquals'];
const ORDER: RuleOperator[] = ['greaterThan', 'greaterThanOrEqual', 'lessThan', 'lessThanOrEqual'];
const HOLDING: RuleOperator[] = ['contains', 'notContains'];
const SPELLING: RuleOperator[] = ['startsWith', 'endsWith', 'matchesRegex', 'notMatchesRegex'];
const MEMBERSHIP: RuleOperator[] = ['isIn', 'isNotIn'];
const EMPTINESS: RuleOperator[] = ['isEmpty', 'isNotEmpty'];

const FITTING: Record<Compared, RuleOperator[]> = {
  text: [...EQUALITY, ...HOLDING, ...SPELLING, ...MEMBERSHIP, ...EMPTINESS],
  number: [...EQUALITY, ...ORDER, ...MEMBERSHIP],
  boolean: ['isTrue', 'isFalse', ...EQUALITY],
  date: [...ORDER, 'olderThan', 'youngerThan', ...EQUALITY],
  list: [...HOLDING, ...EMPTINESS, ...EQUALITY],
  object: [...EMPTINESS, ...EQUALITY],
};

/** Undefined where the sample does not tell. */
export function comparedAs(value: Json | undefined): Compared | undefined {
  if (value === undefined || value === null) return undefined;
  if (Array.isArray(value)) return 'list';
  if (isNumeric(value)) return 'number';
  if (typeof value !== 'string') return typeof value as Compared;
  return isoInstant(value) === undefined ? 'text' : 'date';
}

/** The others stay on offer, since a sample may mislead: numbers often come as text. */
export function operatorsFor(type: Compared | undefined): Record<'fitting' | 'others', RuleOperator[]> {
  const fitting: RuleOperator[] = type ? [...FITTING[type], 'exists', 'notExists'] : [...RULE_OPERATORS];
  return { fitting, others: RULE_OPERATORS.filter((operator) => !fitting.includes(operator)) };
}

export function operatorLabel(operator: RuleOperator, type: Compared | undefined): string {
  return (type === 'date' && DATE_LABELS[operator]) || LABELS[operator];
}

export function withOperator({ right, ...comparison }: Comparison, op: RuleOperator): Comparison {
  return isUnary(op) || right === undefined ? { ...comparison, op } : { ...comparison, op, right };
}

export function isGroup(rule: Rule): rule is RuleGroup {
  return typeof rule === 'object' && ('all' in rule || 'any' in rule);
}

/** A lone condition is shown as a group of one. */
export function partsOf(rule: Rule): { match: Match; parts: Rule[] } {
  if (!isGroup(rule)) return { match: 'all', parts: [rule] };
  return 'all' in rule ? { match: 'all', parts: rule.all } : { match: 'any', parts: rule.any };
}

export function groupOf(match: Match, parts: Rule[]): RuleGroup {
  return match === 'all' ? { all: parts } : { any: parts };
}

/** It may be unfinished, but holds nothing that the builder would not show. */
export function isEditableRule(value: Json): boolean {
  if (!isObject(value)) return typeof value === 'string' || typeof value === 'boolean';
  const keys = Object.keys(value);
  const parts = value.all ?? value.any;
  if (parts !== undefined) return keys.length === 1 && Array.isArray(parts) && parts.every(isEditableRule);
  return (
    keys.every((key) => ['left', 'op', 'right', 'as'].includes(key)) &&
    RULE_OPERATORS.some((operator) => operator === value.op) &&
    [undefined, ...RULE_TYPES].some((type) => type === value.as)
  );
}

/** The expression inside a lone block, or undefined if the value is anything else. */
export function withoutBraces(value: Json | undefined): string | undefined {
  if (value === undefined || value === '') return '';
  const inner = typeof value === 'string' ? /^\{\{ ?(.*?) ?\}\}$/s.exec(value)?.[1] : undefined;
  return inner?.includes('{{') ? undefined : inner;
}

export function withBraces(expression: string): string {
  return expression.trim() === '' || expression.includes('{{') ? expression : `{{ ${expression} }}`;
}
