import { textsIn } from '@/engine/compile/graph/config-templates';
import { findWord, type Mention } from '@/engine/compile/names/mention';
import { formatPath } from '@/model/problem';
import type { NameToCheck, ProcessNode } from '@/model/process-file';

function fieldOf({ path }: Pick<Mention, 'path'>): string {
  return formatPath(['config', ...path]);
}

/** Rows may be moved, so a field is known by its path without the numbers. */
function isSameField(a: string, b: string): boolean {
  return a.replace(/\[\d+]/g, '') === b.replace(/\[\d+]/g, '');
}

export function isAbout({ name, field }: NameToCheck, mention: Mention): boolean {
  return name === mention.name && isSameField(field, fieldOf(mention));
}

/** Leaves those mentions for a person to check. Until then they are problems. */
export function marked(
  node: ProcessNode,
  mentions: Mention[],
  messageOf: (mention: Mention) => string,
): ProcessNode {
  if (mentions.length === 0) return node;
  const added = mentions.map((mention) => ({
    field: fieldOf(mention),
    name: mention.name,
    message: messageOf(mention),
  }));
  const distinct = new Map(
    [...(node.toCheck ?? []), ...added].map((each) => [`${each.name} ${each.field}`, each]),
  );
  return { ...node, toCheck: [...distinct.values()] };
}

export function unmarked(
  node: ProcessNode,
  isSettled: (each: NameToCheck) => boolean = () => true,
): ProcessNode {
  const { toCheck = [], ...rest } = node;
  const left = toCheck.filter((each) => !isSettled(each));
  if (left.length === toCheck.length) return node;
  return left.length > 0 ? { ...rest, toCheck: left } : rest;
}

function isWrittenIn({ config }: ProcessNode, { name, field }: NameToCheck): boolean {
  return textsIn(config, []).some(
    (found) => isSameField(field, fieldOf(found)) && findWord(found.text, name) !== -1,
  );
}

/** Taking a name out of its field settles it. */
export function withoutMended(before: ProcessNode, after: ProcessNode): ProcessNode {
  return unmarked(after, (each) => isWrittenIn(before, each) && !isWrittenIn(after, each));
}
