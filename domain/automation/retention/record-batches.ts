import { and, lt, type SQL, sql } from 'drizzle-orm';
import type { PgColumn } from 'drizzle-orm/pg-core';
import type { Queries } from '@/db/database';
import { deadLetters, deviceStatusChanges, recentDeviceEvents } from '@/db/schema/devices';
import { itemTransitions } from '@/db/schema/items';
import { modelCalls } from '@/db/schema/models';
import { runs } from '@/db/schema/runs';
import { tasks, taskWaits } from '@/db/schema/tasks';
import type { RecordRetention } from '@/model/retention';

const ROWS_PER_BATCH = 2_000;

/** Rows that belong to no process, and go by their age. */
export interface Records {
  setting: keyof RecordRetention;
  /** The column that their age counts from, which also names their table. */
  since: PgColumn;
  isNeeded?: SQL;
  perBatch?: number;
}

function isUnfinishedRun(id: SQL): SQL {
  return sql`exists (select from ${runs} where runs.id = ${id} and runs.finished_at is null)`;
}

export const RECORDS: Records[] = [
  { setting: 'deviceEventDays', since: recentDeviceEvents.at },
  { setting: 'deviceEventDays', since: deviceStatusChanges.at },
  { setting: 'deviceEventDays', since: deadLetters.at },
  { setting: 'itemHistoryDays', since: itemTransitions.observationTime, isNeeded: sql`owes_runs` },
  {
    setting: 'modelCallDays',
    since: modelCalls.createdAt,
    isNeeded: isUnfinishedRun(sql`model_calls.run_id`),
  },
  {
    setting: 'taskDays',
    since: tasks.closedAt,
    isNeeded: sql`${isUnfinishedRun(sql`tasks.run_id`)} or exists (select from ${taskWaits}
      where task_id = tasks.id and ${isUnfinishedRun(sql`task_waits.run_id`)})`,
    // Each takes its lines and tags with it.
    perBatch: 20,
  },
];

/** Gives whether there may be more. */
export async function deleteNextRecords(tx: Queries, records: Records, before: Date): Promise<boolean> {
  const { since, isNeeded = sql`false`, perBatch = ROWS_PER_BATCH } = records;
  const isDue = and(lt(since, before), sql`not (${isNeeded})`);
  const deleted = await tx.execute(sql`
    delete from ${since.table} where ctid = any(array(
      select ctid from ${since.table} where ${isDue} limit ${perBatch} for update skip locked))`);
  return deleted.count === perBatch;
}
