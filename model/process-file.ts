import { z } from 'zod';
import { anyJson, double } from './fields';
import { grouped, LIMITS } from './limits';

/** One line of text that PostgreSQL can store and a page can show. */
export function displayName(): z.ZodString {
  return z
    .string()
    .trim()
    .min(1)
    .max(200)
    .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'must be one line of text');
}

/** Names a connection, a schema or a model, which must be known before a run. */
export function plainName(): z.ZodString {
  return displayName().refine((name) => !name.includes('{{'), 'must be a plain name, not an expression');
}

const retrySettings = z.strictObject({
  maxAttempts: z.int().min(1).max(10).optional(),
  initialDelayMs: z.int().min(100).max(30_000).optional(),
  maxDelayMs: z.int().min(1_000).max(300_000).optional(),
  multiplier: z.number().min(1).max(5).optional(),
  jitter: z.number().min(0).max(0.5).optional(),
});

const nodeSettings = z.strictObject({
  timeoutSeconds: z.number().min(1).max(600).optional(),
  retryOnTimeout: z.boolean().optional(),
  retry: retrySettings.optional(),
  onError: z.enum(['stop', 'continue', 'port']).optional(),
  onInterruption: z.enum(['repeat', 'stop']).optional(),
});
export type NodeSettings = z.infer<typeof nodeSettings>;

const processSettings = nodeSettings.extend({
  mode: z.enum(['durable', 'express']).optional(),
  maxConcurrentRuns: z.int().min(1).max(10_000).optional(),
  runTimeoutSeconds: z.number().min(1).max(LIMITS.waitSeconds).optional(),
});

const point = z.strictObject({ x: double(), y: double() });

/** A name that an edit of the graph may have left meaning something else. It stops publishing until someone has looked. */
const nameToCheck = z.strictObject({ field: z.string(), name: z.string(), message: z.string() });
export type NameToCheck = z.infer<typeof nameToCheck>;

const processNode = z.strictObject({
  id: z.string().regex(/^[\p{L}\p{N}_][\p{L}\p{N}_-]{0,63}$/u, 'must be 1 to 64 letters, digits, _ or -'),
  type: z.string(),
  label: displayName().optional(),
  notes: z.string().max(10_000).optional(),
  position: point.optional(),
  disabled: z.boolean().optional(),
  config: z.record(z.string(), anyJson()).optional(),
  settings: nodeSettings.optional(),
  toCheck: z.array(nameToCheck).optional(),
});
export type ProcessNode = z.infer<typeof processNode>;

const processEdge = z.strictObject({ from: z.string(), port: z.string().optional(), to: z.string() });
export type ProcessEdge = z.infer<typeof processEdge>;

/** Text on the canvas, for people. A run never reads it. */
const canvasNote = z.strictObject({ text: z.string().max(10_000), position: point });
export type CanvasNote = z.infer<typeof canvasNote>;

function boundedList<Item extends z.ZodType>(
  item: Item,
  limit: number,
  noun: string,
): z.ZodType<z.output<Item>[]> {
  // The length is checked first, so that an oversized list is refused without being read.
  return z
    .array(z.any())
    .max(limit, `holds more than the limit of ${grouped(limit)} ${noun}`)
    .pipe(z.array(item));
}

export const processFile = z.strictObject({
  format: z.literal(1, 'must be 1, the only format that this version of Millrace reads'),
  name: displayName(),
  description: z.string().max(10_000).optional(),
  settings: processSettings.optional(),
  nodes: boundedList(processNode, LIMITS.nodes, 'nodes'),
  edges: boundedList(processEdge, LIMITS.edges, 'edges').default([]),
  notes: boundedList(canvasNote, LIMITS.nodes, 'notes').optional(),
});
export type ProcessFile = z.infer<typeof processFile>;
