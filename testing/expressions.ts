import { readFileSync } from 'node:fs';
import { createEvaluator } from '@/expression/evaluator';
import { inputScope } from '@/expression/scope';

export const NOW = '2026-03-01T08:00:00.000Z';

/** An evaluator outside any run, whose clock stands at `NOW`. */
export function evaluatorOf(input = {}) {
  return createEvaluator(inputScope(input, () => Date.parse(NOW)));
}

/** The value of an expression written without its braces. */
export function valueOfExpression(expression: string, input = {}) {
  return evaluatorOf(input).value(`{{ ${expression} }}`);
}

export function messageThrownBy(work: () => unknown): string {
  try {
    return `Nothing was thrown, and it gave ${JSON.stringify(work())?.slice(0, 100)}`;
  } catch (error) {
    return error.message;
  }
}

export function readCase(name: string): string {
  return readFileSync(new URL(`cases/${name}`, import.meta.url), 'utf8');
}

export function readCases(name: string) {
  return readCase(name)
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}
