import { setTimeout } from 'node:timers/promises';
import { and, desc, eq, gt, isNotNull, isNull, lt, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { taskLines, tasks, taskTags } from '@/db/schema/tasks';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { type Page, type PageRequest, readPage } from '@/domain/kit/paging';
import { isUuid } from '@/domain/kit/validate';
import { Refusal } from '@/model/errors';
import type { TaskStatus } from '@/model/tasks';
import { isName } from '../devices/names';

export type Task = typeof tasks.$inferSelect;
export type TaskLine = typeof taskLines.$inferSelect;
export type TaskTag = typeof taskTags.$inferSelect;

const WATCH_MS = 300;

async function findTaskIn(tx: Queries, id: string, lock?: 'no key update'): Promise<Task | undefined> {
  const query = tx
    .select()
    .from(tasks)
    .where(isUuid(id) ? eq(tasks.id, id) : sql`false`);
  return (await (lock ? query.for(lock) : query))[0];
}

/** With `lock`, nobody else changes it until the transaction ends. */
export async function requireTaskIn(tx: Queries, id: string, lock?: 'no key update'): Promise<Task> {
  const task = await findTaskIn(tx, id, lock);
  if (!task) throw new Refusal('NOT_FOUND', 'There is no task with this id in your organization.');
  return task;
}

export function findTask({ db }: DbContext, actor: Actor, id: string): Promise<Task | undefined> {
  return db.tenant(actor.organizationId, (tx) => findTaskIn(tx, id));
}

/** The newest first. */
export function listTasks(
  { db }: DbContext,
  { organizationId }: Actor,
  request: PageRequest & { status?: TaskStatus | null | undefined; point?: string | null | undefined },
): Promise<Page<Task>> {
  const { status, point } = request;
  const isWanted = and(
    status ? eq(tasks.status, status) : undefined,
    point ? (isName(point) ? eq(tasks.point, point) : sql`false`) : undefined,
  );
  return readPage(request, {
    read: (afterId, limit) =>
      db.tenant(organizationId, (tx) =>
        tx
          .select()
          .from(tasks)
          .where(and(isWanted, afterId ? lt(tasks.id, afterId) : undefined))
          .orderBy(desc(tasks.id))
          .limit(limit),
      ),
    keyOf: ({ id }) => id,
    isKey: isUuid,
    count: () => db.tenant(organizationId, (tx) => tx.$count(tasks, isWanted)),
  });
}

/** In the order of the documents. */
export function listLines(
  { db }: DbContext,
  { id, organizationId }: Task,
  request: PageRequest & { missing?: boolean | null | undefined },
): Promise<Page<TaskLine>> {
  const isWanted = and(
    eq(taskLines.taskId, id),
    request.missing ? lt(taskLines.found, taskLines.quantity) : undefined,
  );
  return readPage(request, {
    read: (after, limit) =>
      db.tenant(organizationId, (tx) =>
        tx
          .select()
          .from(taskLines)
          .where(and(isWanted, after ? gt(taskLines.position, Number(after)) : undefined))
          .orderBy(taskLines.position)
          .limit(limit),
      ),
    keyOf: ({ position }) => String(position),
    isKey: (text) => /^\d{1,9}$/.test(text),
    count: () => db.tenant(organizationId, (tx) => tx.$count(taskLines, isWanted)),
  });
}

/** By EPC. */
export function listTags(
  { db }: DbContext,
  { id, organizationId }: Task,
  kind: 'found' | 'unexpected',
  request: PageRequest,
): Promise<Page<TaskTag>> {
  const isWanted = and(eq(taskTags.taskId, id), (kind === 'found' ? isNotNull : isNull)(taskTags.line));
  return readPage(request, {
    read: (afterEpc, limit) =>
      db.tenant(organizationId, (tx) =>
        tx
          .select()
          .from(taskTags)
          .where(and(isWanted, afterEpc ? gt(taskTags.epc, afterEpc) : undefined))
          .orderBy(taskTags.epc)
          .limit(limit),
      ),
    keyOf: ({ epc }) => epc,
    isKey: (text) => /^[\dA-F]+$/.test(text),
    count: () => db.tenant(organizationId, (tx) => tx.$count(taskTags, isWanted)),
  });
}

async function* follow(
  platform: DbContext,
  actor: Actor,
  first: Task,
  signal: AbortSignal,
): AsyncGenerator<Task> {
  yield first;
  for (let last = first; last.status === 'open' && !signal.aborted; ) {
    await setTimeout(WATCH_MS, undefined, { signal }).catch(() => {});
    const task = await findTask(platform, actor, first.id);
    if (!task) return;
    if (task.revision !== last.revision) yield task;
    last = task;
  }
}

/** The task as it is, and then after each change, until it is closed. */
export async function watchTask(
  platform: DbContext,
  actor: Actor,
  id: string,
  signal: AbortSignal,
): Promise<AsyncGenerator<Task>> {
  const first = await platform.db.tenant(actor.organizationId, (tx) => requireTaskIn(tx, id));
  return follow(platform, actor, first, signal);
}
