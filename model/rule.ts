import { z } from 'zod';
import { isObject, type Json } from '@/lib/json';
import { anyJson, fieldKinds } from './fields';

const UNARY_OPERATORS = ['isEmpty', 'isNotEmpty', 'isTrue', 'isFalse', 'exists', 'notExists'] as const;

export const RULE_OPERATORS = [
  'equals',
  'notEquals',
  'greaterThan',
  'greaterThanOrEqual',
  'lessThan',
  'lessThanOrEqual',
  'contains',
  'notContains',
  'startsWith',
  'endsWith',
  'matchesRegex',
  'notMatchesRegex',
  'isIn',
  'isNotIn',
  'olderThan',
  'youngerThan',
  ...UNARY_OPERATORS,
] as const;
export type RuleOperator = (typeof RULE_OPERATORS)[number];

export const RULE_TYPES = ['text', 'number', 'boolean', 'date'] as const;
export type RuleType = (typeof RULE_TYPES)[number];

export interface Comparison {
  left: Json;
  op: RuleOperator;
  right?: Json | undefined;
  as?: RuleType | undefined;
}

export type Rule = string | boolean | Comparison | { all: Rule[] } | { any: Rule[] };

/** One comparison as it was made, kept on the step to show why a branch was taken. */
export type RuleTrace =
  { expression: string; result: boolean } | { left: Json; op: RuleOperator; right: Json; result: boolean };

export function isUnary(operator: RuleOperator): boolean {
  return (UNARY_OPERATORS as readonly string[]).includes(operator);
}

const comparison = z
  .strictObject({
    left: anyJson(),
    op: z.enum(RULE_OPERATORS),
    right: anyJson().optional(),
    as: z.enum(RULE_TYPES).optional(),
  })
  .refine(({ op, right }) => isUnary(op) || right !== undefined, { path: ['right'], error: 'is required' });

// Chosen by shape, since a union would report that nothing fits rather than what is wrong.
function schemaFor(value: unknown): z.ZodType {
  if (typeof value === 'boolean') return z.boolean();
  if (!isObject(value)) return z.string().trim().min(1);
  if ('all' in value) return z.strictObject({ all: z.array(rule()) });
  return 'any' in value ? z.strictObject({ any: z.array(rule()) }) : comparison;
}

export function rule(): z.ZodType<Rule, Rule> {
  const schema = z.custom<Rule>().superRefine((value, context) => {
    const issues = schemaFor(value).safeParse(value, { reportInput: true }).error?.issues ?? [];
    for (const issue of issues) context.addIssue({ ...issue });
  });
  fieldKinds.add(schema, { kind: 'rule' });
  return schema;
}
