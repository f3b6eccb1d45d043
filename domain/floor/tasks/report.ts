import { and, eq, lt } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { taskLines, taskTags } from '@/db/schema/tasks';
import type { TaskCounts, TaskReport, TaskSummary } from '@/model/tasks';
import type { Task } from './queries';

export function countsOf({ expected, found, unexpected }: Task): TaskCounts {
  return { expected, found, missing: expected - found, unexpected };
}

export function summaryOf(task: Task): TaskSummary {
  const { id, name, point, status } = task;
  return { id, name, point, status, counts: countsOf(task) };
}

export async function readReport(tx: Queries, task: Task): Promise<TaskReport> {
  const tags = await tx
    .select({ epc: taskTags.epc, line: taskTags.line })
    .from(taskTags)
    .where(eq(taskTags.taskId, task.id))
    .orderBy(taskTags.at, taskTags.epc);
  const short = await tx
    .select()
    .from(taskLines)
    .where(and(eq(taskLines.taskId, task.id), lt(taskLines.found, taskLines.quantity)))
    .orderBy(taskLines.position);
  return {
    ...summaryOf(task),
    found: tags.filter(({ line }) => line !== null).map(({ epc }) => epc),
    missing: short.map(({ document, epc, gtin, quantity, found }) => ({
      document,
      epc,
      gtin,
      quantity: quantity - found,
    })),
    unexpected: tags.filter(({ line }) => line === null).map(({ epc }) => epc),
  };
}
