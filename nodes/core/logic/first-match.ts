import type { Evaluator } from '@/model/evaluator';
import type { Rule, RuleTrace } from '@/model/rule';
import { inField } from '@/nodes/kit/in-field';

/** Tries rules in order and stops at the first that holds. Its index is null if none does. */
export function firstMatch(
  rules: Rule[],
  fieldAt: (index: number) => string,
  evaluate: Evaluator,
): { matched: number | null; comparisons: RuleTrace[] } {
  const comparisons: RuleTrace[] = [];
  const index = rules.findIndex((rule, at) => inField(fieldAt(at), () => evaluate.holds(rule, comparisons)));
  return { matched: index === -1 ? null : index, comparisons };
}
