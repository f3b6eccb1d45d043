import { type FieldPath, formatPath, type Problem } from '@/model/problem';
import type { Rule } from '@/model/rule';
import type { ResolvedNode } from './graph/compiled';
import { markedFieldsIn } from './graph/config-templates';

function gapsIn(rule: Rule, path: FieldPath): Problem[] {
  if (typeof rule !== 'object') return [];
  if ('op' in rule)
    return rule.left === '' ? [{ field: formatPath([...path, 'left']), message: 'is required.' }] : [];
  const [match, parts] = 'all' in rule ? ['all', rule.all] : ['any', rule.any];
  if (parts.length > 0) return parts.flatMap((part, index) => gapsIn(part, [...path, match, index]));
  return [
    {
      field: formatPath([...path, match]),
      message: 'The group is empty; add a condition, or remove the group.',
    },
  ];
}

/** A group with no conditions, or a comparison of nothing, decides the same way whatever the data. */
export function checkRules({ id, definition, config, disabled }: ResolvedNode): Problem[] {
  if (disabled) return [];
  return markedFieldsIn(definition.config, config, ['config'])
    .flatMap(({ kind, value, path }) => (kind === 'rule' ? gapsIn(value as Rule, path) : []))
    .map((problem) => ({ node: id, ...problem }));
}
