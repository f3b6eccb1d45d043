import { z } from 'zod';
import { describe } from '@/lib/json';
import { isLargerThan } from '@/lib/json-text';
import { checking, type Refuse } from '@/model/fields';
import { grouped, LIMITS } from '@/model/limits';
import {
  allPoints,
  edgesInto,
  METADATA_KEY,
  POINT_TYPES,
  type Point,
  type PointType,
  type Schema,
  withSources,
} from '@/model/schema';
import { readPattern } from './pattern';
import { schemaAsJsonSchema } from './to-json-schema';

export const MAX_DESCRIPTION_LENGTH = 2_000;
export const MAX_OPTIONS = 500;
const MAX_EDGES = 200;

/** It is a key of the data, so it is never trimmed or otherwise changed. */
export const pointName = z
  .string()
  .min(1, { abort: true })
  .max(200)
  .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'must be one line of text')
  .refine((name) => name === name.trim(), 'must not begin or end with a space')
  .refine((name) => name !== '__proto__', 'is reserved');

const TYPES_WITH: Partial<Record<keyof Point, PointType[]>> = {
  min: ['text', 'number', 'integer'],
  max: ['text', 'number', 'integer'],
  pattern: ['text'],
  options: ['choice'],
  points: ['group'],
  closed: ['group'],
};

/** Whether a setting means anything for a point as it stands. */
export function appliesTo({ type, repeated }: Point, setting: keyof Point): boolean {
  if (setting === 'minItems' || setting === 'maxItems') return repeated === true;
  return TYPES_WITH[setting]?.includes(type) ?? true;
}

function checkPoint(point: Point, refuse: Refuse): void {
  const { type, min = -Infinity, max = Infinity, minItems = 0, maxItems = Infinity, pattern } = point;
  for (const setting of Object.keys(point) as (keyof Point)[])
    if (!appliesTo(point, setting)) refuse('does not apply to this kind of data point', setting);
  if (type === 'choice' && !point.options?.length) refuse('must not be empty', 'options');
  if (type === 'group' && !point.points?.length) refuse('must not be empty', 'points');
  if (min > max) refuse('must not be less than the minimum', 'max');
  if (minItems > maxItems) refuse('must not be less than the minimum', 'maxItems');
  for (const bound of type === 'text' ? (['min', 'max'] as const) : [])
    if (!z.int().min(0).optional().safeParse(point[bound]).success)
      refuse('must be a count of characters', bound);
  const read = pattern === undefined ? undefined : readPattern(pattern);
  if (read && 'fault' in read) refuse(read.fault, 'pattern');
}

function checkNames(named: { name: string }[], refuse: Refuse): void {
  const seen = new Set<string>();
  for (const [index, { name }] of named.entries()) {
    if (seen.has(name) && name !== '') refuse('is used twice', index, 'name');
    seen.add(name);
  }
}

const shared = {
  name: pointName,
  description: z.string().max(MAX_DESCRIPTION_LENGTH).optional(),
  repeated: z.boolean().optional(),
  closed: z.boolean().optional(),
};

function pointsAt(depth: number): z.ZodType<Point[]> {
  if (depth > LIMITS.schemaDepth)
    return z.never(`nest deeper than the limit of ${LIMITS.schemaDepth} levels`);
  const point = z.strictObject({
    ...shared,
    type: z.enum(POINT_TYPES),
    required: z.boolean().optional(),
    minItems: z.int().min(0).optional(),
    maxItems: z.int().min(0).optional(),
    min: z.number().optional(),
    max: z.number().optional(),
    pattern: z.string().optional(),
    options: z.array(z.string().min(1).max(200)).max(MAX_OPTIONS).optional(),
    points: pointsAt(depth + 1).optional(),
  });
  return z
    .array(point.superRefine(checking(checkPoint)))
    .min(1)
    .superRefine(checking(checkNames));
}

function checkEdges(schema: Schema, refuse: Refuse): void {
  const names = new Set(schema.blocks.map(({ name }) => name));
  for (const [index, edge] of (schema.edges ?? []).entries()) {
    const { from, to, coupling } = edge;
    const siblings = edgesInto(schema, to);
    const earlier = siblings.slice(0, siblings.indexOf(edge));
    const unknown = (['from', 'to'] as const).find((end) => !names.has(edge[end]));
    if (unknown)
      refuse(`names no block: there is none called ${describe(edge[unknown])}`, 'edges', index, unknown);
    else if (withSources(schema, [from]).has(to)) refuse(`makes "${to}" depend on itself`, 'edges', index);
    else if (earlier.some((other) => other.from === from)) refuse('is there twice', 'edges', index);
    else if (coupling && earlier.some((other) => other.coupling))
      refuse(`is a second one for "${to}", which can have only one`, 'edges', index, 'coupling');
  }
}

function checkSize(schema: Schema, refuse: Refuse): void {
  if (schema.blocks.flatMap(({ points }) => allPoints(points)).length > LIMITS.schemaPoints)
    refuse(`hold more than the limit of ${grouped(LIMITS.schemaPoints)} data points`, 'blocks');
  else if (isLargerThan(schemaAsJsonSchema(schema), LIMITS.schemaBytes))
    refuse(`are larger than the limit of ${LIMITS.schemaBytes / 1000} kB`, 'blocks');
}

const block = z.strictObject({
  ...shared,
  name: pointName.refine((name) => name !== METADATA_KEY, 'is reserved'),
  points: pointsAt(1),
});

const edge = z.strictObject({
  from: z.string(),
  to: z.string(),
  coupling: z
    .strictObject({ language: z.enum(['javascript', 'python']), code: z.string().min(1) })
    .optional(),
});

/** It changes nothing, so a value that passes can be used as it stands. */
export const schemaShape: z.ZodType<Schema> = z
  .strictObject({
    blocks: z.array(block).min(1).max(LIMITS.schemaBlocks, { abort: true }).superRefine(checking(checkNames)),
    edges: z.array(edge).max(MAX_EDGES, { abort: true }).optional(),
  })
  .superRefine(checking<Schema>(checkEdges))
  .superRefine(checking<Schema>(checkSize));
