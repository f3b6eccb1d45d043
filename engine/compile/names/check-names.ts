import { formatPath, type Problem } from '@/model/problem';
import type { ProcessNode } from '@/model/process-file';
import type { Mention } from './mention';

const MAX_LISTED_KEYS = 6;

function noSuchKey(name: string, keys: string[]): string {
  const listed = keys.slice(0, MAX_LISTED_KEYS).map((key) => `"${key}"`);
  const more = keys.length > listed.length ? ' and more' : '';
  return `There is no key "${name}" here. Where branches join, each one's value is under its node's id, and the keys are ${listed.join(', ')}${more}.`;
}

/** Keys that cannot be there, which would silently give nil, and what an edit has left for a person to check. */
export function checkNames(
  { id: node, disabled, toCheck = [] }: ProcessNode,
  mentions: Mention[],
): Problem[] {
  if (disabled) return [];
  const absent = mentions.flatMap(({ name, onlyKeys, path }) =>
    onlyKeys ? [{ name, field: formatPath(['config', ...path]), message: noSuchKey(name, onlyKeys) }] : [],
  );
  const distinct = Map.groupBy([...absent, ...toCheck], ({ name, field }) => `${name} ${field}`).values();
  return [...distinct].flatMap(([first]) =>
    first ? [{ node, field: first.field, message: first.message }] : [],
  );
}
