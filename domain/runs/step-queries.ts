import { and, count, eq, gt, sql } from 'drizzle-orm';
import { steps } from '@/db/schema/runs';
import type { StepStatus } from '@/model/run';
import { type Page, type PageRequest, readPage } from '../paging';
import type { Platform } from '../platform';
import type { Run } from './queries';
import { isStep, parsePath, RECORD_COLUMNS, type StepRow } from './step-rows';

const { output: _output, ...summaryColumns } = RECORD_COLUMNS;

/** A step without its output, which can be large. */
export type Step = Omit<StepRow, 'output'>;

export interface StepFilter {
  node?: string | null | undefined;
  status?: StepStatus | null | undefined;
}

/** In the order in which they began. */
export function listSteps(
  { db }: Platform,
  run: Run,
  request: PageRequest & StepFilter,
): Promise<Page<Step>> {
  const { node, status } = request;
  const matching = and(
    eq(steps.runId, run.id),
    node ? eq(steps.node, node.replaceAll('\0', '\uFFFD')) : undefined,
    status ? eq(steps.status, status) : undefined,
  );
  return readPage(request, {
    read: (afterSequence, limit) =>
      db.tenant(run.organizationId, (tx) =>
        tx
          .select(summaryColumns)
          .from(steps)
          .where(and(matching, afterSequence ? gt(steps.sequence, Number(afterSequence)) : undefined))
          .orderBy(steps.sequence)
          .limit(limit),
      ),
    keyOf: ({ sequence }) => String(sequence),
    isKey: (text) => /^\d{1,15}$/.test(text),
    count: () => db.tenant(run.organizationId, (tx) => tx.$count(steps, matching)),
  });
}

export async function findStep(
  { db }: Platform,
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

const MOST_TELLING_FIRST: StepStatus[] = ['running', 'waiting', 'failed', 'cancelled', 'succeeded'];

export async function readNodeStates({ db }: Platform, run: Run): Promise<NodeState[]> {
  const groups = await db.tenant(run.organizationId, (tx) =>
    tx
      .select({
        node: steps.node,
        status: steps.status,
        ports: steps.ports,
        path: sql<string>`min(${steps.path})`,
        steps: count(),
      })
      .from(steps)
      .where(eq(steps.runId, run.id))
      .groupBy(steps.node, steps.status, steps.ports),
  );
  groups.sort((a, b) => MOST_TELLING_FIRST.indexOf(a.status) - MOST_TELLING_FIRST.indexOf(b.status));
  return [...Map.groupBy(groups, ({ node }) => node)].map(([node, own]) => ({
    node,
    status: own[0]?.status ?? 'succeeded',
    path: parsePath(own[0]?.path ?? ''),
    stepCount: own.reduce((total, group) => total + group.steps, 0),
    ports: [...new Set(own.flatMap((group) => group.ports))],
  }));
}
