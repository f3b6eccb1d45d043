import { setTimeout } from 'node:timers/promises';
import { and, eq, isNotNull, isNull, lt, sql } from 'drizzle-orm';
import { taskLines, tasks, taskTags } from '@/db/schema/tasks';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import type { Page, PageRequest } from '@/domain/kit/paging';
import { listRows, NEWEST_FIRST, type Order } from '@/domain/kit/row-pages';
import { findRow, hasId, requireById, requireFound } from '@/domain/kit/rows';
import { isName } from '@/domain/kit/validate';
import type { TaskStatus } from '@/model/tasks';

export type Task = typeof tasks.$inferSelect;
export type TaskLine = typeof taskLines.$inferSelect;
export type TaskTag = typeof taskTags.$inferSelect;

const WATCH_MS = 300;

const BY_POSITION: Order<'position'> = { key: 'position', isKey: (text) => /^\d{1,9}$/.test(text) };
const BY_EPC: Order<'epc'> = { key: 'epc', isKey: (text) => /^[\dA-F]+$/.test(text) };

export const requireTaskIn = requireById(tasks, 'task');

export function findTask(context: DbContext, actor: Actor, id: string): Promise<Task | undefined> {
  return findRow(context, actor, tasks, hasId(tasks.id, id));
}

export function listTasks(
  context: DbContext,
  actor: Actor,
  request: PageRequest & { status?: TaskStatus | null | undefined; point?: string | null | undefined },
): Promise<Page<Task>> {
  const { status, point } = request;
  const isWanted = and(
    status ? eq(tasks.status, status) : undefined,
    point ? (isName(point) ? eq(tasks.point, point) : sql`false`) : undefined,
  );
  return listRows(context, actor, tasks, NEWEST_FIRST, request, isWanted);
}

/** In the order of the documents. */
export function listLines(
  context: DbContext,
  task: Task,
  request: PageRequest & { missing?: boolean | null | undefined },
): Promise<Page<TaskLine>> {
  const isWanted = and(
    eq(taskLines.taskId, task.id),
    request.missing ? lt(taskLines.found, taskLines.quantity) : undefined,
  );
  return listRows(context, task, taskLines, BY_POSITION, request, isWanted);
}

export function listTags(
  context: DbContext,
  task: Task,
  kind: 'found' | 'unexpected',
  request: PageRequest,
): Promise<Page<TaskTag>> {
  const isWanted = and(eq(taskTags.taskId, task.id), (kind === 'found' ? isNotNull : isNull)(taskTags.line));
  return listRows(context, task, taskTags, BY_EPC, request, isWanted);
}

async function* follow(
  context: DbContext,
  actor: Actor,
  first: Task,
  signal: AbortSignal,
): AsyncGenerator<Task> {
  yield first;
  for (let last = first; last.status === 'open' && !signal.aborted; ) {
    await setTimeout(WATCH_MS, undefined, { signal }).catch(() => {});
    const task = await findTask(context, actor, first.id);
    if (!task) return;
    if (task.revision !== last.revision) yield task;
    last = task;
  }
}

/** The task as it is, and then after each change, until it is closed. */
export async function watchTask(
  context: DbContext,
  actor: Actor,
  id: string,
  signal: AbortSignal,
): Promise<AsyncGenerator<Task>> {
  const first = requireFound('task', await findTask(context, actor, id));
  return follow(context, actor, first, signal);
}
