import { setImmediate } from 'node:timers/promises';
import { eq, sql } from 'drizzle-orm';
import { runs } from '@/db/schema/runs';
import { isJustWritten, prepare, type Statement } from '@/db/statement';
import type { Payload, RunAddress } from '@/model/run';
import type { StepRecord } from '@/model/step';
import { GIVEN_STEPS, type NewStepRow, toStepRow } from './step-rows';

export type StepToStore = { run: RunAddress; record: StepRecord; held: Payload | undefined };

const insertAll = prepare(GIVEN_STEPS.insert());
const insertForWrittenRuns = prepare(
  sql`${GIVEN_STEPS.insert()} where ${isJustWritten(runs, eq(runs.id, sql`given.run_id`))}`,
);

// About a millisecond's work, after which other callers have their turn.
const CHARACTERS_PER_INSERT = 1_000_000;
const ROW_OVERHEAD_CHARACTERS = 2_000;

/** Stores the steps of express runs. If the transaction may have passed over some of those runs, their steps are left out. */
export async function stepInserts(
  toStore: StepToStore[],
  { mayLackRuns }: { mayLackRuns: boolean },
): Promise<Statement[]> {
  const insert = mayLackRuns ? insertForWrittenRuns : insertAll;
  const inserts: Statement[] = [];
  let rows: NewStepRow[] = [];
  let characters = 0;
  for (const [index, { run, record, held }] of toStore.entries()) {
    if (rows.length === 0 && index > 0) await setImmediate();
    const row = toStepRow(run, record, held);
    rows.push(row);
    characters += ROW_OVERHEAD_CHARACTERS + (row.output?.length ?? 0) + (row.held?.length ?? 0);
    if (characters < CHARACTERS_PER_INSERT && index < toStore.length - 1) continue;
    inserts.push(insert(GIVEN_STEPS.arraysOf(rows)));
    rows = [];
    characters = 0;
  }
  return inserts;
}
