import { toText } from '@/expression/values/values';
import type { Json } from '@/lib/json';
import { isUnary, type Rule, type RuleOperator } from '@/model/rule';

const SYMBOLS: Partial<Record<RuleOperator, string>> = {
  equals: '=',
  notEquals: '≠',
  greaterThan: '>',
  greaterThanOrEqual: '≥',
  lessThan: '<',
  lessThanOrEqual: '≤',
};

export function operatorInWords(operator: RuleOperator): string {
  return SYMBOLS[operator] ?? operator.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

/** A template as the canvas shows it: a lone block loses its braces. */
export function templateInBrief(template: Json): string {
  const text = toText(template).trim();
  const isLone = text.startsWith('{{') && text.endsWith('}}') && !text.includes('{{', 2);
  return isLone ? text.slice(2, -2).trim() : text;
}

export function ruleInBrief(rule: Rule): string {
  if (typeof rule !== 'object') return templateInBrief(rule);
  if ('left' in rule) {
    const right = isUnary(rule.op) ? '' : ` ${templateInBrief(rule.right ?? null)}`;
    return `${templateInBrief(rule.left)} ${operatorInWords(rule.op)}${right}`;
  }
  const [parts, joiner] = 'all' in rule ? [rule.all, ' and '] : [rule.any, ' or '];
  const isGroup = (part: Rule): boolean => typeof part === 'object' && !('left' in part);
  return parts.map((part) => (isGroup(part) ? `(${ruleInBrief(part)})` : ruleInBrief(part))).join(joiner);
}
