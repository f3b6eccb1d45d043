import { and, count, eq, gt, inArray, type SQL, sql } from 'drizzle-orm';
import { runs, steps } from '@/db/schema/runs';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { type Page, type PageRequest, readPage } from '@/domain/kit/paging';
import type { StepStatus } from '@/model/run';
import type { Run } from './queries';
import { isStep, parsePath, RECORD_COLUMNS, type StepRow } from './step-rows';

const { output: _output, ...summaryColumns } = RECORD_COLUMNS;

/** A step without its output, which can be large. */
export type Step = Omit<StepRow, 'output'>;

export interface StepFilter {
  node?: string | null | undefined;
  status?: StepStatus | null | undefined;
}

interface StepQuery extends StepFilter {
  afterSequence: string | undefined;
  limit: number;
}

function matching({ node, status }: StepFilter): SQL | undefined {
  return and(
    node ? eq(steps.node, node.replaceAll('\0', '\uFFFD')) : undefined,
    status ? eq(steps.status, status) : undefined,
  );
}

/** Takes the keys that `listSteps` makes. Runs that are asked for the same page share a statement. */
export function readSteps(
  { db }: DbContext,
  actor: Actor,
  keys: readonly string[],
): Promise<{ key: string; steps: Step[] }[]> {
  const asked = keys.map((key) => ({ key, ...(JSON.parse(key) as { runId: string; query: StepQuery }) }));
  return db.tenant(actor.organizationId, async (tx) => {
    const pages: { key: string; steps: Step[] }[] = [];
    for (const [query, alike] of Map.groupBy(asked, (each) => JSON.stringify(each.query))) {
      const { afterSequence, limit, ...filter }: StepQuery = JSON.parse(query);
      const isAfter = afterSequence ? gt(steps.sequence, Number(afterSequence)) : undefined;
      const runIds = alike.map(({ runId }) => runId);
      const wanted = tx.select({ id: runs.id }).from(runs).where(inArray(runs.id, runIds)).as('wanted');
      const page = tx
        .select(summaryColumns)
        .from(steps)
        .where(and(eq(steps.runId, wanted.id), matching(filter), isAfter))
        .orderBy(steps.sequence)
        .limit(limit)
        .as('page');
      const rows = await tx.select().from(wanted).crossJoinLateral(page).orderBy(page.sequence);
      const byRun = Map.groupBy(
        rows.map((row) => row.page),
        ({ runId }) => runId,
      );
      pages.push(...alike.map(({ key, runId }) => ({ key, steps: byRun.get(runId) ?? [] })));
    }
    return pages;
  });
}

/** In the order in which they began. `read` passes a key to `readSteps`, together with those of other runs. */
export function listSteps(
  { db }: DbContext,
  run: Run,
  request: PageRequest & StepFilter,
  read: (key: string) => Promise<Step[]>,
): Promise<Page<Step>> {
  const { node, status } = request;
  return readPage(request, {
    read: (afterSequence, limit) =>
      read(
        JSON.stringify({ runId: run.id, query: { node, status, afterSequence, limit } satisfies StepQuery }),
      ),
    keyOf: ({ sequence }) => String(sequence),
    isKey: (text) => /^\d{1,15}$/.test(text),
    count: () =>
      db.tenant(run.organizationId, (tx) =>
        tx.$count(steps, and(eq(steps.runId, run.id), matching(request))),
      ),
  });
}

export async function findStep(
  { db }: DbContext,
  run: Run,
  node: string,
  path: readonly number[],
): Promise<Step | null> {
  if (node.includes('\0')) return null;
  const [step] = await db.tenant(run.organizationId, (tx) =>
    tx
      .select(summaryColumns)
      .from(steps)
      .where(isStep(run.id, { node, path: [...path] })),
  );
  return step ?? null;
}

/** How one node has fared over all its steps. */
export interface NodeState {
  node: string;
  status: StepStatus;
  /** The path of the step that `status` is of. */
  path: number[];
  stepCount: number;
  ports: string[];
}

const STATUSES_BY_URGENCY: StepStatus[] = ['running', 'waiting', 'failed', 'cancelled', 'succeeded'];

export async function readNodeStates(
  { db }: DbContext,
  actor: Actor,
  runIds: readonly string[],
): Promise<{ runId: string; states: NodeState[] }[]> {
  const groups = await db.tenant(actor.organizationId, (tx) =>
    tx
      .select({
        runId: steps.runId,
        node: steps.node,
        status: steps.status,
        ports: steps.ports,
        path: sql<string>`min(${steps.path})`,
        steps: count(),
      })
      .from(steps)
      .where(inArray(steps.runId, [...runIds]))
      .groupBy(steps.runId, steps.node, steps.status, steps.ports),
  );
  groups.sort((a, b) => STATUSES_BY_URGENCY.indexOf(a.status) - STATUSES_BY_URGENCY.indexOf(b.status));
  return [...Map.groupBy(groups, ({ runId }) => runId)].map(([runId, ofRun]) => ({
    runId,
    states: [...Map.groupBy(ofRun, ({ node }) => node)].map(([node, own]) => ({
      node,
      status: own[0]?.status ?? 'succeeded',
      path: parsePath(own[0]?.path ?? ''),
      stepCount: own.reduce((total, group) => total + group.steps, 0),
      ports: [...new Set(own.flatMap((group) => group.ports))],
    })),
  }));
}
