export const POINT_TYPES = [
  'text',
  'number',
  'integer',
  'boolean',
  'date',
  'dateTime',
  'email',
  'url',
  'choice',
  'group',
  'any',
] as const;
export type PointType = (typeof POINT_TYPES)[number];

/** One named, typed value. */
export type Point = {
  name: string;
  type: PointType;
  /** For people and for models. */
  description?: string;
  /** Without this it may be missing or null. */
  required?: boolean;
  /** It is a list of such values. */
  repeated?: boolean;
  minItems?: number;
  maxItems?: number;
  /** Of a number, or of a text's length. */
  min?: number;
  max?: number;
  pattern?: string;
  /** Of a `choice`. */
  options?: string[];
  /** Of a `group`. */
  points?: Point[];
  /** A `group` may hold nothing but its points. */
  closed?: boolean;
};

/** A thing that a schema describes, such as an order. */
export type Block = Pick<Point, 'name' | 'description' | 'repeated' | 'closed'> & { points: Point[] };

/** Code that makes a block from those that lead to it. */
export type Coupling = { language: 'javascript' | 'python'; code: string };

/** `to` depends on `from`. */
export type Edge = { from: string; to: string; coupling?: Coupling };

export type Schema = { blocks: Block[]; edges?: Edge[] };

/** Beside the blocks in the output of `extract`. */
export const METADATA_KEY = '_metadata';

/** A block is a group that must be there, so what walks points can walk blocks. */
export function asPoint(block: Block): Point {
  return { ...block, type: 'group', required: true };
}

export function findBlock({ blocks }: Schema, name: string | undefined): Block | undefined {
  return name === undefined && blocks.length === 1 ? blocks[0] : blocks.find((block) => block.name === name);
}

/** The points at every depth, each before those inside it. */
export function allPoints(points: readonly Point[] = []): Point[] {
  return points.flatMap((point) => [point, ...allPoints(point.points)]);
}

export function edgesInto({ edges = [] }: Schema, block: string): Edge[] {
  return edges.filter(({ to }) => to === block);
}

export function couplingOf(schema: Schema, block: string): Coupling | undefined {
  return edgesInto(schema, block).find(({ coupling }) => coupling)?.coupling;
}

/** These blocks, and all that they depend on. */
export function withSources(schema: Schema, blocks: readonly string[]): Set<string> {
  const found = new Set(blocks);
  for (const block of found) for (const { from } of edgesInto(schema, block)) found.add(from);
  return found;
}

/** Each point that no list stands above, by its dotted path. */
export function pointsByPath(points: readonly Point[], above: string[] = []): Map<string, [string[], Point]> {
  return new Map(
    points.flatMap((point) => {
      const keys = [...above, point.name];
      const inside = point.repeated ? [] : pointsByPath(point.points ?? [], keys);
      return [[keys.join('.'), [keys, point]] as [string, [string[], Point]], ...inside];
    }),
  );
}

export const TYPE_NAMES: Record<PointType, string> = {
  text: 'Text',
  number: 'Number',
  integer: 'Whole number',
  boolean: 'Yes or no',
  date: 'Date',
  dateTime: 'Date and time',
  email: 'Email address',
  url: 'URL',
  choice: 'Choice',
  group: 'Group',
  any: 'Anything',
};
