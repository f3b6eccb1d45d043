import type { z } from 'zod';
import { describe, type Json } from '@/lib/json';
import { suggest } from '@/lib/nearest';

/** One reason why a process cannot be published. */
export type Problem = {
  message: string;
  node?: string;
  /** The place in the node or file, such as `config.fields[0].value`. */
  field?: string;
  line?: number;
  column?: number;
};

export type FieldPath = readonly PropertyKey[];

export function formatPath(path: FieldPath): string {
  return path
    .map((key, index) => (typeof key === 'number' ? `[${key}]` : `${index ? '.' : ''}${String(key)}`))
    .join('');
}

export function formatProblem({ node, field, line, column, message }: Problem): string {
  const place = [node && `node "${node}"`, field, line && `line ${line}, column ${column}`].filter(Boolean);
  const sentence = place.length ? `${place.join(', ')}: ${message}` : message;
  return node ? `N${sentence.slice(1)}` : sentence;
}

/** By the names of Zod and of JSON Schema. */
export const TYPE_WORDS: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  integer: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
  record: 'an object',
};

function explainBound(origin: string, word: string, bound: number | bigint): string {
  if (origin !== 'string' && origin !== 'array') return `must be ${word} ${bound}`;
  if (word === 'at least' && bound === 1) return 'must not be empty';
  return `must have ${word} ${bound} ${origin === 'string' ? 'characters' : 'items'}`;
}

function explainChoice(given: unknown, choices: readonly unknown[]): string {
  if (given === undefined) return 'is required';
  const names = choices.map(String);
  const ending = names.length > 6 ? suggest(String(given), names) : `; use one of ${names.join(', ')}`;
  return `cannot be ${describe(given as Json)}${ending}`;
}

// A schema's own message is a phrase in lower case, and stands. Zod's begin with a capital.
function explain(issue: z.core.$ZodIssue): string {
  if (/^[a-z]/.test(issue.message)) return issue.message;
  switch (issue.code) {
    case 'invalid_type':
      if (issue.input === undefined) return 'is required';
      return `must be ${TYPE_WORDS[issue.expected] ?? issue.expected}, not ${describe(issue.input as Json)}`;
    case 'too_small':
      return explainBound(issue.origin, 'at least', issue.minimum);
    case 'too_big':
      return explainBound(issue.origin, 'at most', issue.maximum);
    case 'invalid_value':
      return explainChoice(issue.input, issue.values);
    case 'unrecognized_keys':
      return `has no setting called ${issue.keys.map((key) => describe(key)).join(' or ')}`;
    default:
      return `is not valid (${issue.message})`;
  }
}

export type Checked<Value> = { value: Value } | { faults: { path: FieldPath; phrase: string }[] };

/** Validates with zod. Each fault is a phrase, such as "must be a number", to follow the field's name. */
export function checkShape<Value>(schema: z.ZodType<Value>, input: unknown): Checked<Value> {
  const parsed = schema.safeParse(input, { reportInput: true });
  if (parsed.success) return { value: parsed.data };
  return {
    faults: parsed.error.issues.map((issue) => ({
      path: issue.path,
      phrase: explain(issue).replace(/[^.?]$/, '$&.'),
    })),
  };
}
