import { and, eq, gt, inArray, isNotNull, isNull, lt, or, type SQL, sql } from 'drizzle-orm';
import type { PgColumn } from 'drizzle-orm/pg-core';
import type { Queries } from '@/db/database';
import { insertMany } from '@/db/insert-many';
import { taskLines, tasks, taskTags } from '@/db/schema/tasks';
import { gtinOfEpc } from '@/model/epc';
import type { RunAddress } from '@/model/run';
import { type Allotment, allot } from './allot';
import { closeTask } from './closing';
import type { Task } from './queries';

/** How long after a task is completed its tags are taken to be still standing at the point. */
const LINGER_MS = 10 * 60_000;

/** By EPC, when it was read. */
export type TagTimes = ReadonlyMap<string, number>;

function isAnyOf(column: PgColumn, values: Iterable<string>): SQL {
  return sql`${column} = any(${sql.param([...values])}::text[])`;
}

/** What the point's open tasks, and those completed lately, have of these tags. */
function readKnown(tx: Queries, point: string, times: TagTimes) {
  const earliestMs = times.values().reduce((a, b) => Math.min(a, b), Date.now());
  const lingers = and(
    eq(tasks.status, 'completed'),
    isNotNull(taskTags.line),
    gt(tasks.closedAt, new Date(earliestMs - LINGER_MS)),
  );
  return tx
    .select({ taskId: tasks.id, status: tasks.status, epc: taskTags.epc, line: taskTags.line })
    .from(taskTags)
    .innerJoin(tasks, eq(tasks.id, taskTags.taskId))
    .where(
      and(isAnyOf(taskTags.epc, times.keys()), eq(tasks.point, point), or(eq(tasks.status, 'open'), lingers)),
    );
}

async function decide(tx: Queries, point: string, open: Task[], times: TagTimes): Promise<Allotment[]> {
  const known = await readKnown(tx, point, times);
  const foundWhile = (status: Task['status']): Set<string> =>
    new Set(known.filter((tag) => tag.line !== null && tag.status === status).map(({ epc }) => epc));
  const [taken, lingering] = [foundWhile('open'), foundWhile('completed')];
  const sightings = [...times]
    .filter(([epc]) => !taken.has(epc))
    .map(([epc, atMs]) => ({ epc, atMs, gtin: gtinOfEpc(epc), isLingering: lingering.has(epc) }));
  if (sightings.length === 0) return [];

  const gtins = new Set(sightings.flatMap(({ gtin }) => gtin ?? []));
  const lines = await tx
    .select()
    .from(taskLines)
    .where(
      and(
        inArray(
          taskLines.taskId,
          open.map(({ id }) => id),
        ),
        lt(taskLines.found, taskLines.quantity),
        or(isAnyOf(taskLines.epc, times.keys()), and(isNull(taskLines.epc), isAnyOf(taskLines.gtin, gtins))),
      ),
    )
    .orderBy(taskLines.position);
  const linesByTask = Map.groupBy(lines, ({ taskId }) => taskId);
  const knownByTask = Map.groupBy(known, ({ taskId }) => taskId);
  return allot(
    open.map(({ id, createdAt, unexpected }) => ({
      id,
      unexpected,
      createdAtMs: createdAt.getTime(),
      lines: (linesByTask.get(id) ?? []).map((line) => ({ ...line, left: line.quantity - line.found })),
      strays: new Set(knownByTask.get(id)?.map(({ epc }) => epc)),
    })),
    sightings,
  );
}

/** Gives whether the task is now due to complete. */
async function record(tx: Queries, task: Task, own: Allotment[]): Promise<boolean> {
  const { id: taskId, organizationId } = task;
  const rows = own.map(({ sighting: { epc, atMs }, line }) => ({
    organizationId,
    taskId,
    epc,
    line,
    at: new Date(atMs),
  }));
  const filled = own.flatMap(({ line }) => line ?? []);
  await tx.execute(insertMany(taskTags, rows));
  if (filled.length > 0)
    await tx.execute(sql`
      update ${taskLines} set found = found + more
      from (select line, count(*) as more from unnest(${sql.param(filled)}::int[]) as line group by line) as given
      where task_id = ${taskId} and position = line`);
  const found = task.found + filled.length;
  await tx
    .update(tasks)
    .set({ found, unexpected: task.unexpected + own.length - filled.length, revision: task.revision + 1 })
    .where(eq(tasks.id, taskId));
  return task.autoComplete && filled.length > 0 && found === task.expected;
}

/**
 * Counts tags towards open tasks of one point, which the caller has locked and gives oldest first. Counting a tag
 * again changes nothing. Gives the runs to nudge after the commit.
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
