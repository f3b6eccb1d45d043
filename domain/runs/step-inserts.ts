import { setImmediate } from 'node:timers/promises';
import { eq, sql } from 'drizzle-orm';
import { runs } from '@/db/schema/runs';
import { isJustWritten, prepare, type Statement } from '@/db/statement';
import type { Json } from '@/model/json';
import type { Payload } from '@/model/run';
import type { StepRecord } from '@/model/step';
import type { RunRow } from './run-rows';
import { GIVEN_STEPS, type NewStepRow, toStepRow } from './step-rows';
import { GIVEN_VARIABLES, REPLACING_UNFINISHED_STEPS, REPLACING_VARIABLES } from './step-statements';

/** What has happened in a run since its last commit. */
export interface Unstored {
  steps: { record: StepRecord; held: Payload | undefined }[];
  variables: [name: string, value: Json][];
}

const OF_WRITTEN_RUNS = sql`where ${isJustWritten(runs, eq(runs.id, sql`given.run_id`))}`;
const insertSteps = prepare(GIVEN_STEPS.insert());
const upsertSteps = prepare(sql`${GIVEN_STEPS.insert()} ${OF_WRITTEN_RUNS} ${REPLACING_UNFINISHED_STEPS}`);
const upsertVariables = prepare(sql`${GIVEN_VARIABLES.insert()} ${OF_WRITTEN_RUNS} ${REPLACING_VARIABLES}`);

// About a millisecond's work, after which other callers have their turn.
const CHARACTERS_PER_INSERT = 1_000_000;
const ROW_OVERHEAD_CHARACTERS = 2_000;

/** For the transaction that writes the runs' rows. Unless all `areNew`, it leaves out those of a run that it passed over. */
export async function stepInserts(
  batch: (Unstored & { run: Pick<RunRow, 'id' | 'organizationId'> })[],
  { areNew }: { areNew: boolean },
): Promise<Statement[]> {
  const inserts: Statement[] = [];
  const insert = (rows: NewStepRow[]): number =>
    inserts.push((areNew ? insertSteps : upsertSteps)(GIVEN_STEPS.arraysOf(rows)));
  const rows: NewStepRow[] = [];
  let characters = 0;
  for (const { run, steps } of batch) {
    const address = { organizationId: run.organizationId, runId: run.id };
    for (const { record, held } of steps) {
      if (characters >= CHARACTERS_PER_INSERT) {
        insert(rows.splice(0));
        characters = 0;
        await setImmediate();
      }
      const row = toStepRow(address, record, held);
      rows.push(row);
      characters += ROW_OVERHEAD_CHARACTERS + (row.output?.length ?? 0) + (row.held?.length ?? 0);
    }
  }
  if (rows.length > 0) insert(rows);

  const variables = batch.flatMap(({ run: { id: runId, organizationId }, variables }) =>
    variables.map(([name, value]) => ({ organizationId, runId, name, value })),
  );
  if (variables.length > 0) inserts.push(upsertVariables(GIVEN_VARIABLES.arraysOf(variables)));
  return inserts;
}
