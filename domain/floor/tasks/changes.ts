import { and, eq } from 'drizzle-orm';
import { v7 as uuidv7 } from 'uuid';
import { z } from 'zod';
import type { Queries } from '@/db/database';
import { insertMany } from '@/db/insert-many';
import { taskLines, tasks, taskTags } from '@/db/schema/tasks';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { AutomationContext } from '@/domain/automation/runs/context';
import type { DbContext } from '@/domain/kit/context';
import { refuseField, validated } from '@/domain/kit/validate';
import type { Json } from '@/lib/json';
import { Refusal } from '@/model/errors';
import { displayName } from '@/model/process-file';
import { TASK_LIMITS, type TaskOrder } from '@/model/tasks';
import { closeTask, type Ending, waking } from './closing';
import { expectTheSame, type Line, linesOf } from './documents';
import { requirePoint } from './points';
import { requireTaskIn, type Task } from './queries';
import { tally } from './tally';

// Longer than a name, since a step's own key may be.
const KEY = z
  .string()
  .max(600)
  .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'must be one line of text');
const ORDER = z.object({ point: displayName(), name: displayName().nullish(), key: KEY.nullish() });

/** A run's doing is recorded by the run, and so has no actor. */
type Creator = { organizationId: string; actor?: Actor; runId?: string | undefined };

function validLines(documents: Json, autoComplete: boolean): ReturnType<typeof linesOf> {
  const read = linesOf(documents);
  if (read.expected === 0 && autoComplete)
    refuseField(
      'documents',
      'The task expects no tag, so it cannot complete by itself. Give it EPCs or products.',
    );
  return read;
}

async function storeLines(tx: Queries, { id: taskId, organizationId }: Task, lines: Line[]): Promise<void> {
  if (lines.length > 0)
    await tx.execute(
      insertMany(
        taskLines,
        lines.map((line) => ({ ...line, taskId, organizationId })),
      ),
    );
}

async function refuseCrowding(tx: Queries, point: string): Promise<void> {
  if (
    (await tx.$count(tasks, and(eq(tasks.point, point), eq(tasks.status, 'open')))) > TASK_LIMITS.openAtAPoint
  )
    throw new Refusal(
      'CONFLICT',
      `"${point}" has ${TASK_LIMITS.openAtAPoint} open tasks, which is the limit. Complete or cancel some.`,
    );
}

/** Otherwise a changed order would be checked against the old one, or pass at once because that one did. */
async function refuseOtherOrder(tx: Queries, earlier: Task, point: string, lines: Line[]): Promise<void> {
  const stored = await tx.select().from(taskLines).where(eq(taskLines.taskId, earlier.id));
  if (earlier.point === point && expectTheSame(stored, lines)) return;
  const difference = earlier.point === point ? 'expects other tags' : `is at "${earlier.point}"`;
  throw new Refusal(
    'CONFLICT',
    `The task "${earlier.name}" has this key already, and ${difference}. Give another key, or change or delete that task.`,
    { field: 'key' },
  );
}

/** With the key of an earlier task for the same order, it gives that one as it now is. */
export async function createTask(
  { db }: DbContext,
  { organizationId, actor, runId }: Creator,
  order: TaskOrder,
): Promise<Task> {
  const { point, name, key } = validated(ORDER, {
    ...order,
    name: order.name || null,
    key: order.key || null,
  });
  const autoComplete = order.autoComplete ?? true;
  const { lines, expected } = validLines(order.documents, autoComplete);
  return db.tenant(organizationId, async (tx) => {
    const [task] = await tx
      .insert(tasks)
      .values({
        id: uuidv7(),
        organizationId,
        name: name ?? lines[0]?.document ?? point,
        point,
        key,
        runId,
        autoComplete,
        expected,
        createdAt: new Date(),
      })
      .onConflictDoNothing()
      .returning();
    if (!task) {
      const [earlier] = await tx
        .select()
        .from(tasks)
        .where(eq(tasks.key, key ?? ''));
      if (!earlier)
        throw new Refusal('UNAVAILABLE', 'The task with this key was deleted just now. Try again.');
      await refuseOtherOrder(tx, earlier, point, lines);
      return earlier;
    }
    await requirePoint(tx, point);
    await refuseCrowding(tx, point);
    await storeLines(tx, task, lines);
    if (actor)
      await recordAudit(tx, actor, { action: 'task.created', subject: task.name, details: { point } });
    return task;
  });
}

function refuseClosed({ status }: Task): void {
  if (status !== 'open') throw new Refusal('CONFLICT', `This task has been ${status} already.`);
}

/** The tags that it has met are counted afresh against the new documents. */
export function setDocuments(
  context: AutomationContext,
  actor: Actor,
  id: string,
  documents: Json,
): Promise<Task> {
  return waking(context, actor.organizationId, async (tx, woken) => {
    const task = await requireTaskIn(tx, id, 'no key update');
    refuseClosed(task);
    const { lines, expected } = validLines(documents, task.autoComplete);
    const met = await tx.delete(taskTags).where(eq(taskTags.taskId, id)).returning();
    await tx.delete(taskLines).where(eq(taskLines.taskId, id));
    await storeLines(tx, task, lines);
    const afresh = await tx
      .update(tasks)
      .set({ expected, found: 0, unexpected: 0, revision: task.revision + 1 })
      .where(eq(tasks.id, id))
      .returning();
    const times = met.map(({ epc, at }): [string, number] => [epc, at.getTime()]).sort((a, b) => a[1] - b[1]);
    woken.push(...(await tally(tx, task.point, afresh, new Map(times))));
    await recordAudit(tx, actor, { action: 'task.documents_changed', subject: task.name });
    return requireTaskIn(tx, id);
  });
}

/** Ending it again in the same way changes nothing. */
export function endTask(context: AutomationContext, actor: Actor, id: string, ending: Ending): Promise<Task> {
  return waking(context, actor.organizationId, async (tx, woken) => {
    const task = await requireTaskIn(tx, id, 'no key update');
    if (task.status === ending) return task;
    refuseClosed(task);
    woken.push(...(await closeTask(tx, task, ending)));
    const details = { missing: task.expected - task.found };
    await recordAudit(tx, actor, { action: `task.${ending}`, subject: task.name, details });
    return requireTaskIn(tx, id);
  });
}

export function deleteTask({ db }: DbContext, actor: Actor, id: string): Promise<Task> {
  return db.tenant(actor.organizationId, async (tx) => {
    const task = await requireTaskIn(tx, id, 'no key update');
    if (task.status === 'open')
      throw new Refusal('CONFLICT', 'This task is open. Complete or cancel it first.');
    await tx.delete(tasks).where(eq(tasks.id, id));
    await recordAudit(tx, actor, { action: 'task.deleted', subject: task.name });
    return task;
  });
}
