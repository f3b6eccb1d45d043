import { and, eq, gt, inArray, isNull, lt, or, type SQL, sql } from 'drizzle-orm';
import type { PgColumn } from 'drizzle-orm/pg-core';
import type { Queries } from '@/db/database';
import { insertMany } from '@/db/insert-many';
import { taskLines, tasks, taskTags } from '@/db/schema/tasks';
import { idsOf } from '@/domain/kit/rows';
import { gtinOfEpc } from '@/lib/epc';
import type { RunAddress } from '@/model/run';
import { type Allotment, allot } from './allot';
import { closeTask } from './closing';
import type { Task, TaskTag } from './queries';

/** How long after a task is completed its tags are taken to be still standing at the point. */
const LINGER_MS = 10 * 60_000;

/** By EPC, when it was read. */
export type TagTimes = ReadonlyMap<string, number>;

type KnownTag = Pick<TaskTag, 'taskId' | 'epc' | 'line'>;

// No query here joins. A new task's lines are not in the planner's statistics yet, and with a join it took
// 21 s to count 1,000 tags against 50,000 lines.
function isAnyOf(column: PgColumn, values: Iterable<string | number>): SQL {
  return sql`${column} = any(${sql.param([...values])}::${sql.raw(column.getSQLType())}[])`;
}

/** What the point's open tasks, and those completed lately, have of these tags. */
async function readKnown(
  tx: Queries,
  point: string,
  times: TagTimes,
): Promise<Record<'open' | 'completed', KnownTag[]>> {
  const earliestMs = times.values().reduce((a, b) => Math.min(a, b), Date.now());
  const lingers = and(eq(tasks.status, 'completed'), gt(tasks.closedAt, new Date(earliestMs - LINGER_MS)));
  const recent = await tx
    .select({ id: tasks.id, status: tasks.status })
    .from(tasks)
    .where(and(eq(tasks.point, point), or(isNull(tasks.closedAt), lingers)));
  const statuses = new Map(recent.map(({ id, status }) => [id, status]));
  const tags = await tx
    .select({ taskId: taskTags.taskId, epc: taskTags.epc, line: taskTags.line })
    .from(taskTags)
    .where(and(isAnyOf(taskTags.taskId, statuses.keys()), isAnyOf(taskTags.epc, times.keys())));
  const { open = [], completed = [] } = Object.groupBy(tags, ({ taskId }) => statuses.get(taskId) ?? 'open');
  return { open, completed };
}

function foundAmong(tags: KnownTag[]): Set<string> {
  return new Set(tags.filter(({ line }) => line !== null).map(({ epc }) => epc));
}

async function decide(tx: Queries, point: string, open: Task[], times: TagTimes): Promise<Allotment[]> {
  const known = await readKnown(tx, point, times);
  const [taken, lingering] = [foundAmong(known.open), foundAmong(known.completed)];
  const reads = [...times]
    .filter(([epc]) => !taken.has(epc))
    .map(([epc, atMs]) => ({ epc, atMs, gtin: gtinOfEpc(epc), isLingering: lingering.has(epc) }));
  if (reads.length === 0) return [];

  const gtins = new Set(reads.flatMap(({ gtin }) => gtin ?? []));
  const lines = await tx
    .select()
    .from(taskLines)
    .where(
      and(
        inArray(taskLines.taskId, idsOf(open)),
        lt(taskLines.found, taskLines.quantity),
        or(isAnyOf(taskLines.epc, times.keys()), and(isNull(taskLines.epc), isAnyOf(taskLines.gtin, gtins))),
      ),
    )
    .orderBy(taskLines.position);
  const linesByTask = Map.groupBy(lines, ({ taskId }) => taskId);
  const knownByTask = Map.groupBy(known.open, ({ taskId }) => taskId);
  return allot(
    open.map(({ id, createdAt, unexpected }) => ({
      id,
      unexpected,
      createdAtMs: createdAt.getTime(),
      lines: (linesByTask.get(id) ?? []).map((line) => ({ ...line, left: line.quantity - line.found })),
      strays: new Set(knownByTask.get(id)?.map(({ epc }) => epc)),
    })),
    reads,
  );
}

/** Gives whether the task is now due to complete. */
async function record(tx: Queries, task: Task, own: Allotment[]): Promise<boolean> {
  const { id: taskId, organizationId } = task;
  const rows = own.map(({ read: { epc, atMs }, line }) => ({
    organizationId,
    taskId,
    epc,
    line,
    at: new Date(atMs),
  }));
  const filled = own.flatMap(({ line }) => line ?? []);
  await tx.execute(insertMany(taskTags, rows));
  const linesByGain = Map.groupBy(
    Map.groupBy(filled, (line) => line),
    ([, tags]) => tags.length,
  );
  for (const [gain, lines] of linesByGain)
    await tx
      .update(taskLines)
      .set({ found: sql`${taskLines.found} + ${gain}` })
      .where(
        and(
          eq(taskLines.taskId, taskId),
          isAnyOf(
            taskLines.position,
            lines.map(([line]) => line),
          ),
        ),
      );
  const found = task.found + filled.length;
  await tx
    .update(tasks)
    .set({ found, unexpected: task.unexpected + own.length - filled.length, revision: task.revision + 1 })
    .where(eq(tasks.id, taskId));
  return task.autoComplete && filled.length > 0 && found === task.expected;
}

/**
 * Counts tags towards open tasks of one point, which the caller has locked and gives oldest first. Counting a tag
 * again changes nothing. Gives the runs to wake after the commit.
 */
export async function tally(
  tx: Queries,
  point: string,
  open: Task[],
  times: TagTimes,
): Promise<RunAddress[]> {
  if (open.length === 0 || times.size === 0) return [];
  const allotments = Map.groupBy(await decide(tx, point, open, times), ({ taskId }) => taskId);
  const woken: RunAddress[] = [];
  for (const task of open) {
    const own = allotments.get(task.id);
    if (own && (await record(tx, task, own))) woken.push(...(await closeTask(tx, task, 'completed')));
  }
  return woken;
}
