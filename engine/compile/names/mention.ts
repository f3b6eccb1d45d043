import type { Span } from '@/expression/syntax/tree';
import type { FieldPath } from '@/model/problem';
import { nodeOfKey, type Shape } from '@/model/shape';

/** A name within one text. */
export interface Named extends Span {
  name: string;
  /** `bare` and `literal` are in an expression, and `plain` is a part of a field path or of code. */
  spelling: 'bare' | 'literal' | 'plain';
  /** It asks for a node's output, for its approval link, or for a key. Or it is a key of what is `sent` out of the process. */
  role: 'node' | 'link' | 'key' | 'sent';
  /** The id of the node that it means, or may mean. */
  node?: string | undefined;
  /** It can mean nothing but that node. */
  isCertain?: boolean;
  /** For a key that cannot be there: those that can. */
  onlyKeys?: string[];
}

/** A name in a node's config. */
export interface Mention extends Named {
  path: FieldPath;
  source: string;
}

type Meaning = Pick<Named, 'role' | 'node' | 'isCertain' | 'onlyKeys'>;

/** What it is to ask a value of that shape for that key. */
export function meaningOfKey(holder: Shape, key: string): Meaning {
  const node = nodeOfKey(key);
  const having = holder.filter(({ fields, hidden }) => hidden || fields?.has(key));
  if (having.some(({ isKeyed, hidden }) => isKeyed || hidden?.has(node)))
    return { role: 'key', node, isCertain: having.every(({ isKeyed }) => isKeyed) };
  const isAbsent =
    having.length === 0 && holder.some(({ isKeyed }) => isKeyed) && !holder.some(({ items }) => items);
  if (!isAbsent) return { role: 'key' };
  return { role: 'key', onlyKeys: [...new Set(holder.flatMap(({ fields }) => [...(fields?.keys() ?? [])]))] };
}

/** Where a name stands in a text as a whole word. An id may have hyphens, and in code a hyphen may follow one. */
export function findWord(text: string, name: string): number {
  for (let at = text.indexOf(name); at !== -1; at = text.indexOf(name, at + 1)) {
    if (!/[\p{L}\p{N}_]/u.test(`${text[at - 1] ?? ''}${text[at + name.length] ?? ''}`)) return at;
  }
  return -1;
}

/** For text that cannot be followed, such as code: each of those ids that it has as a word may mean its node. */
export function guessedIn(text: string, ids: Iterable<string>): Named[] {
  return [...ids].flatMap((id): Named[] => {
    const start = findWord(text, id);
    return start === -1
      ? []
      : [{ name: id, start, end: start + id.length, spelling: 'plain', role: 'key', node: id }];
  });
}
