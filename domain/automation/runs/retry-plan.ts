import { and, eq, inArray, type SQL, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { steps } from '@/db/schema/runs';
import type { Body, CompiledProcess, GraphNode } from '@/engine/compile/graph/compiled';

/** What a retry does not take over as it stands. Each is a list of conditions on the earlier run's steps. */
export interface RetryPlan {
  /** These are left out, so the engine takes them again. */
  dropped: SQL[];
  /** Those of them at which the run stopped, as against the catch and finally bodies that run anew. */
  stopped: SQL[];
  /** These owners are open again, with what they hold and how far they had come. */
  reopened: SQL[];
}

interface Planning extends RetryPlan {
  tx: Queries;
  runId: string;
}

/** It succeeded, or failed in a way that its `onError` let the run go on from. */
const ENDED_WELL = sql`(${steps.status} = 'succeeded' or (${steps.status} = 'failed' and ${steps.ports} <> '[]'))`;

/** The steps of these nodes that are, or lie inside, the given steps of `owner`. */
function stepsAt(nodes: GraphNode[], owner: GraphNode | undefined, paths: string[]): SQL {
  const depth = sql.raw(String(owner?.loops.length ?? 0));
  const ownerPath = sql`array_to_string((string_to_array(${steps.path}, '.'))[1:${depth}], '.')`;
  const ids = nodes.map(({ id }) => id);
  return sql`(${inArray(steps.node, ids)} and ${ownerPath} = any(${sql.param(paths)}::text[]))`;
}

function nodesWithin(body: Body | undefined): GraphNode[] {
  return body?.nodes.flatMap((node) => [node, ...node.bodies.flatMap(nodesWithin)]) ?? [];
}

/** For each of a try's steps that entered this body, whether the body ended well. */
async function readEndings(
  { tx, runId }: Planning,
  body: Body | undefined,
  paths: string[],
): Promise<Map<string, boolean>> {
  if (!body) return new Map();
  const rows = await tx
    .select({ path: steps.path, endedWell: sql<boolean>`bool_and(${ENDED_WELL})` })
    .from(steps)
    .where(and(eq(steps.runId, runId), stepsAt(body.nodes, body.owner, paths)))
    .groupBy(steps.path);
  return new Map(rows.map(({ path, endedWell }) => [path, endedWell]));
}

/**
 * Where the try body is taken up again, what catch and finally did was about an attempt that no longer
 * stands, so they run anew. Where it succeeded or catch dealt with its failure, only finally is left to finish.
 */
async function planTry(planning: Planning, owner: GraphNode, paths: string[]): Promise<void> {
  const [attempt, handler, cleanUp] = ['try', 'catch', 'finally'].map((port) =>
    owner.bodies.find((body) => body.port === port),
  );
  const attempted = await readEndings(planning, attempt, paths);
  const handled = await readEndings(planning, handler, paths);
  const { again = [], settled = [] } = Object.groupBy(paths, (path) =>
    attempted.get(path) === false && !handled.get(path) ? 'again' : 'settled',
  );
  planning.dropped.push(stepsAt([handler, cleanUp].flatMap(nodesWithin), owner, again));
  await planBody(planning, attempt, again);
  await planBody(planning, cleanUp, settled);
}

/** `paths` are those of the owner's steps that are open again. An owner that ended well is never looked into. */
async function planBody(planning: Planning, body: Body | undefined, paths: string[]): Promise<void> {
  if (!body || paths.length === 0) return;
  const { tx, runId, dropped, stopped, reopened } = planning;
  const isUnsettled = sql`${stepsAt(body.nodes, body.owner, paths)} and not ${ENDED_WELL}`;
  const hasStopped = sql`(${isUnsettled} and ${steps.held} is null)`;
  dropped.push(hasStopped);
  stopped.push(hasStopped);

  const opened = await tx
    .select({ node: steps.node, path: steps.path })
    .from(steps)
    .where(and(eq(steps.runId, runId), isUnsettled, sql`${steps.held} is not null`));
  for (const owner of body.nodes) {
    const ownPaths = opened.filter(({ node }) => node === owner.id).map(({ path }) => path);
    if (ownPaths.length === 0) continue;
    reopened.push(stepsAt([owner], owner, ownPaths));
    if (owner.definition.owns === 'try') await planTry(planning, owner, ownPaths);
    else for (const inner of owner.bodies) await planBody(planning, inner, ownPaths);
  }
}

/** Reads only the owners that were open when the run stopped, however many steps it has. */
export async function planRetry(tx: Queries, runId: string, process: CompiledProcess): Promise<RetryPlan> {
  const planning: Planning = { tx, runId, dropped: [], stopped: [], reopened: [] };
  await planBody(planning, process.trigger.body, ['']);
  return planning;
}
