import { appliesTo, schemaShape } from '@/formats/schemas/shape';
import { checkShape, formatPath } from '@/model/problem';
import { plainName } from '@/model/process-file';
import type { Block, Coupling, Point, Schema } from '@/model/schema';

/** Its ends are places in the list of blocks, so that it holds while a block's name is being typed. */
export type DraftEdge = { from: number; to: number; coupling?: Coupling | undefined };

export interface Draft {
  name: string;
  description: string;
  blocks: Block[];
  edges: DraftEdge[];
}

export const NEW_POINT: Point = { name: '', type: 'text' };
export const NEW_BLOCK: Block = { name: '', points: [NEW_POINT] };
export const NEW_DRAFT: Draft = { name: '', description: '', blocks: [NEW_BLOCK], edges: [] };

/** The schema's blocks go after the draft's own, of which an untouched one is dropped. */
export function withSchema(draft: Draft, { blocks, edges = [] }: Schema): Draft {
  const base = draft.blocks.at(-1) === NEW_BLOCK ? withoutBlock(draft, draft.blocks.length - 1) : draft;
  const placeOf = (name: string): number =>
    base.blocks.length + blocks.findIndex((block) => block.name === name);
  const added = edges.map((edge) => ({ ...edge, from: placeOf(edge.from), to: placeOf(edge.to) }));
  return { ...base, blocks: [...base.blocks, ...blocks], edges: [...base.edges, ...added] };
}

export function withoutBlock(draft: Draft, index: number): Draft {
  const moved = (place: number): number => (place > index ? place - 1 : place);
  const edges = draft.edges
    .filter(({ from, to }) => from !== index && to !== index)
    .map((edge) => ({ ...edge, from: moved(edge.from), to: moved(edge.to) }));
  return { ...draft, blocks: draft.blocks.toSpliced(index, 1), edges };
}

/** What is stored: without what is unset, spaces round names, or settings that belong to a type that a point had before. */
function tidied(point: Point): Point {
  const settings = Object.entries({ ...point, name: point.name.trim(), points: point.points?.map(tidied) });
  const isSet = ([key, value]: [string, unknown]): boolean =>
    key === 'name' ||
    (value !== undefined && value !== false && value !== '' && appliesTo(point, key as keyof Point));
  return Object.fromEntries(settings.filter(isSet)) as Point;
}

export function schemaOf({ blocks, edges }: Draft): Required<Schema> {
  const nameAt = (place: number): string => blocks[place]?.name.trim() ?? '';
  return {
    blocks: blocks.map((block) => {
      const { type: _type, ...rest } = tidied({ ...block, type: 'group' });
      return rest as Block;
    }),
    edges: edges.map(({ from, to, coupling }) => ({
      from: nameAt(from),
      to: nameAt(to),
      ...(coupling && { coupling }),
    })),
  };
}

/** Phrases by the place that they are about, as `FaultsContext` takes them. */
export function faultsIn(draft: Draft): Map<string, string> {
  const [ofName, ofSchema] = [checkShape(plainName(), draft.name), checkShape(schemaShape, schemaOf(draft))];
  return new Map([
    ...('faults' in ofName ? ofName.faults.map(({ phrase }) => ['name', phrase] as const) : []),
    ...('faults' in ofSchema
      ? ofSchema.faults.map(({ path, phrase }) => [formatPath(path), phrase] as const)
      : []),
  ]);
}
