import { nameOfNode } from '@/app/_features/graph/describe';
import { edgeKey } from '@/app/_features/graph/outline';
import type { Mark } from '@/app/_features/graph/process-graph';
import { isListOrObject, type Json } from '@/lib/json';
import { formatPath } from '@/model/problem';
import type { ProcessEdge, ProcessFile } from '@/model/process-file';
import { tidy } from '../edits/placing';

interface FieldChange {
  field: string;
  before: Json | undefined;
  after: Json | undefined;
}

export interface Change {
  /** A node's id, an edge's key, or empty for the process itself. */
  id: string;
  title: string;
  mark: Mark;
  fields: FieldChange[];
}

function fieldChanges(before: unknown, after: unknown, path: PropertyKey[] = []): FieldChange[] {
  if (JSON.stringify(before) === JSON.stringify(after)) return [];
  if (![before, after].every((value) => value === undefined || isListOrObject(value)))
    return [{ field: formatPath(path), before: before as Json, after: after as Json }];
  const [old, now] = [new Map(Object.entries(before ?? {})), new Map(Object.entries(after ?? {}))];
  const keys = new Set([...old.keys(), ...now.keys()]);
  const inner = [...keys].flatMap((key) =>
    fieldChanges(old.get(key), now.get(key), [...path, Array.isArray(before ?? after) ? Number(key) : key]),
  );
  // An empty list or object that came or went has no part to show it by.
  return keys.size > 0 || path.length < 2
    ? inner
    : [{ field: formatPath(path), before: before as Json, after: after as Json }];
}

function lacking<Item>(items: Item[], others: Item[], keyOf: (item: Item) => string): Item[] {
  const keys = new Set(others.map(keyOf));
  return items.filter((item) => !keys.has(keyOf(item)));
}

/** What has changed, positions aside, and a graph with the nodes and edges of both on which to show it. */
export function differenceBetween(
  earlier: ProcessFile,
  later: ProcessFile,
): { changes: Change[]; both: ProcessFile } {
  const [before, after] = [tidy(earlier), tidy(later)];
  const goneNodes = lacking(before.nodes, after.nodes, ({ id }) => id);
  const goneEdges = lacking(before.edges, after.edges, edgeKey);
  const both = { ...after, nodes: [...after.nodes, ...goneNodes], edges: [...after.edges, ...goneEdges] };

  const ownOf = ({ name, description, settings, notes }: ProcessFile): object => ({
    name,
    description,
    settings,
    notes: notes?.map(({ text }) => text),
  });
  const ofNodes = both.nodes.map((node): Change => {
    const old = before.nodes.find(({ id }) => id === node.id);
    const mark = goneNodes.includes(node) ? 'removed' : old ? 'changed' : 'added';
    return {
      id: node.id,
      title: node.label ?? node.id,
      mark,
      fields: mark === 'changed' ? fieldChanges(old, node) : [],
    };
  });
  const ofEdge =
    (mark: Mark) =>
    (edge: ProcessEdge): Change => {
      const title = `${nameOfNode(both, edge.from)}${edge.port ? ` (${edge.port})` : ''} → ${nameOfNode(both, edge.to)}`;
      return { id: edgeKey(edge), title, mark, fields: [] };
    };
  const changes: Change[] = [
    { id: '', title: 'The process', mark: 'changed', fields: fieldChanges(ownOf(before), ownOf(after)) },
    ...ofNodes,
    ...lacking(after.edges, before.edges, edgeKey).map(ofEdge('added')),
    ...goneEdges.map(ofEdge('removed')),
  ];
  return { both, changes: changes.filter(({ mark, fields }) => mark !== 'changed' || fields.length > 0) };
}
