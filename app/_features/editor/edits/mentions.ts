import { outlineOf, validConfigOf } from '@/app/_features/graph/outline';
import type { Mention } from '@/engine/compile/names/mention';
import { findMentions } from '@/engine/compile/names/mentions';
import type { PlacedNode } from '@/engine/compile/names/shapes';
import { findSurroundings } from '@/engine/compile/visibility';
import type { Span } from '@/expression/syntax/tree';
import { readKeys } from '@/formats/field-path';
import type { Json, JsonObject } from '@/lib/json';
import { memoize } from '@/lib/memoize';
import { type FieldPath, formatPath } from '@/model/problem';
import type { ProcessFile, ProcessNode } from '@/model/process-file';

export type Replacement = Span & { text: string };

/** Each node with those upstream of it, by its id, however unfinished the process is. */
export const placedNodesOf = memoize((file: ProcessFile): Map<string, PlacedNode> => {
  const { reached, loose } = outlineOf(file);
  const unfinished = new Set(file.nodes.filter((node) => !validConfigOf(node)).map(({ id }) => id));
  return new Map(
    [...findSurroundings(reached), ...findSurroundings(loose)].map(([node, { upstream }]) => [
      node.id,
      { ...node, upstream, isUnfinished: unfinished.has(node.id) },
    ]),
  );
});

/** The names in each node's config, by its id. */
export const mentionsIn = memoize(
  (file: ProcessFile): Map<string, Mention[]> => findMentions(placedNodesOf(file)),
);

function withText(value: Json | undefined, [key, ...rest]: FieldPath, text: string): Json {
  if (key === undefined) return text;
  if (Array.isArray(value)) return value.with(Number(key), withText(value[Number(key)], rest, text));
  const object = value as JsonObject | undefined;
  return { ...object, [key]: withText(object?.[String(key)], rest, text) };
}

/** The node with some of its mentions written anew. */
export function rewritten(
  node: ProcessNode,
  mentions: Mention[],
  replacementOf: (mention: Mention) => Replacement | undefined,
): ProcessNode {
  let { config = {} } = node;
  let isChanged = false;
  for (const inField of Map.groupBy(mentions, ({ path }) => formatPath(path)).values()) {
    const replacements = inField
      .flatMap((mention) => replacementOf(mention) ?? [])
      .sort((a, b) => b.start - a.start);
    if (replacements.length === 0) continue;
    const { path, source } = inField[0] as Mention;
    // Mentions are found in the validated config, which spells a shorthand out.
    if (typeof readKeys(config, path.map(String)) !== 'string') {
      const field = String(path[0]);
      config = { ...config, [field]: (validConfigOf(node) as JsonObject)[field] ?? null };
    }
    const text = replacements.reduce(
      (whole, { start, end, text: part }) => whole.slice(0, start) + part + whole.slice(end),
      source,
    );
    config = withText(config, path, text) as JsonObject;
    isChanged = true;
  }
  return isChanged ? { ...node, config } : node;
}
