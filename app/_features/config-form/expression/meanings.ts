import { useMemo } from 'react';
import { useSchemas } from '@/app/_api/use-schemas';
import { schemaOfNode } from '@/formats/schemas/fields';
import type { Json } from '@/lib/json';
import type { ProcessFile } from '@/model/process-file';
import { allPoints, asPoint, type Point, type Schema, TYPE_NAMES } from '@/model/schema';
import { NODE_DEFINITIONS } from '@/nodes/definitions';

function meaningOf({ type, options, repeated, required, description = '' }: Point): string {
  const kind = options
    ? `One of ${options.slice(0, 10).join(', ')}${options.length > 10 ? ', …' : ''}`
    : TYPE_NAMES[type];
  return `${kind}${repeated ? ', repeated' : ''}${required ? '' : '; may be nil'}. ${description}`.trim();
}

/** Completion knows a field by its name alone, so a name that means several things gets no meaning. */
function meaningsIn(schemas: Schema[]): Map<string, string> {
  const points = allPoints(schemas.flatMap(({ blocks }) => blocks.map(asPoint)));
  return new Map(
    [...Map.groupBy(points, ({ name }) => name)].flatMap(([name, same]) => {
      const [meaning, other] = new Set(same.map(meaningOf));
      return meaning && !other ? [[name, meaning]] : [];
    }),
  );
}

export function useMeanings({ nodes }: ProcessFile): ReadonlyMap<string, string> {
  const schemas = useSchemas(
    useMemo(() => nodes.map((node) => schemaOfNode(node as Json, NODE_DEFINITIONS)), [nodes]),
  );
  return useMemo(() => meaningsIn(schemas), [schemas]);
}
