import type { Json } from '@/lib/json';
import { DEFAULT_PORT } from '@/model/ports';
import type { Payload } from '@/model/run';
import type { Source, StepRef } from '@/model/step';
import { leadsIntoBody } from '../compile/graph/bodies';
import type { GraphNode } from '../compile/graph/compiled';
import { nodeOf, type RunData } from './run-context';

export const NOTHING: Payload = { value: null, files: [] };

export type Delivery = Payload & { from: string };

/** Where a step stands, as far as that decides what it is given. */
export interface Standpoint {
  path: number[];
  cause: StepRef | null;
}

/** A node's step as seen from a path, which may lie deeper in loops than the node does. */
export function stepOf(node: GraphNode, path: number[]): StepRef {
  return { node: node.id, path: path.slice(0, node.loops.length) };
}

export async function readError({ journal }: RunData, cause: StepRef | null): Promise<Json> {
  return (cause && (await journal.read(cause))?.error) ?? null;
}

export async function readPass(
  { journal }: RunData,
  loop: GraphNode,
  path: number[],
): Promise<Payload & { value: { item: Json; index: number; total: number } }> {
  const bodyInput = await journal.readBodyInput(stepOf(loop, path));
  const items = bodyInput.value as Json[];
  const index = path[loop.loops.length] ?? 0;
  const item = items[index] ?? null;
  // A pass over a file carries that file alone, so that a node with no file named takes it.
  const own = bodyInput.files.filter(({ id }) => id === (item as { id?: Json } | null)?.id);
  return { value: { item, index, total: items.length }, files: own.length > 0 ? own : bodyInput.files };
}

/** What left a node by a port. */
export async function readSent(
  run: RunData,
  { from, port }: Source,
  { path, cause }: Standpoint,
): Promise<Payload> {
  const sender = nodeOf(run, from);
  if (!leadsIntoBody(sender, port)) {
    const record = await run.journal.read(stepOf(sender, path));
    const output = record?.output ?? NOTHING;
    return record?.alsoSends && Object.hasOwn(record.alsoSends, port)
      ? { ...output, value: record.alsoSends[port] ?? null }
      : output;
  }
  if (port === 'each') return readPass(run, sender, path);
  const bodyInput = await run.journal.readBodyInput(stepOf(sender, path));
  return port === 'catch' ? { ...bodyInput, value: await readError(run, cause) } : bodyInput;
}

/** A sender that delivers by two ports needs two keys. No id has a dot, so the second cannot collide. */
function keyOf({ from, port }: Source, sources: Source[]): string {
  const isSecond =
    port !== DEFAULT_PORT && sources.some((other) => other.from === from && other.port !== port);
  return isSecond ? `${from}.${port}` : from;
}

export function readDeliveries(run: RunData, step: Standpoint & { sources: Source[] }): Promise<Delivery[]> {
  return Promise.all(
    step.sources.map(async (source) => ({
      ...(await readSent(run, source, step)),
      from: keyOf(source, step.sources),
    })),
  );
}

export function filesOf(payloads: Payload[]): Payload['files'] {
  return [...new Map(payloads.flatMap(({ files }) => files).map((file) => [file.id, file])).values()];
}

/** None is null, one is itself, and several are an object keyed by their senders' ids. */
export function joined(deliveries: Delivery[]): Payload {
  const [only = NOTHING, another] = deliveries;
  if (!another) return { value: only.value, files: only.files };
  return {
    value: Object.fromEntries(deliveries.map(({ from, value }) => [from, value])),
    files: filesOf(deliveries),
  };
}
