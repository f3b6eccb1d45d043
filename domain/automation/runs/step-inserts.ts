import { setImmediate } from 'node:timers/promises';
import { eq, sql } from 'drizzle-orm';
import { runs, type runValues } from '@/db/schema/runs';
import { isJustWritten, prepare, type Statement } from '@/db/statement';
import type { Payload } from '@/model/run';
import type { StepRecord } from '@/model/step';
import type { Packed } from './large-values/packer';
import { GIVEN_VALUES } from './large-values/table';
import type { RunRow } from './run-rows';
import { type Assignment, GIVEN_STEPS, type NewStepRow, toStepRow, toVariableRow } from './step-rows';
import { GIVEN_VARIABLES, REPLACING_UNFINISHED_STEPS, REPLACING_VARIABLES } from './step-statements';

/** What has happened in a run since its last commit. */
export interface Unstored {
  steps: { record: StepRecord; bodyInput: Payload | undefined; packed: Packed | undefined }[];
  variables: Assignment[];
}

const OF_WRITTEN_RUNS = sql`where ${isJustWritten(runs, eq(runs.id, sql`given.run_id`))}`;
const insertSteps = prepare(GIVEN_STEPS.insert());
const upsertSteps = prepare(sql`${GIVEN_STEPS.insert()} ${OF_WRITTEN_RUNS} ${REPLACING_UNFINISHED_STEPS}`);
const insertValues = prepare(sql`${GIVEN_VALUES.insert()} ${OF_WRITTEN_RUNS} on conflict do nothing`);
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
  const rows: NewStepRow[] = [];
  const values: (typeof runValues.$inferInsert)[] = [];
  const insert = (): void => {
    inserts.push((areNew ? insertSteps : upsertSteps)(GIVEN_STEPS.arraysOf(rows.splice(0))));
    if (values.length > 0) inserts.push(insertValues(GIVEN_VALUES.arraysOf(values.splice(0))));
  };
  let characters = 0;
  for (const { run, steps } of batch) {
    const address = { organizationId: run.organizationId, runId: run.id };
    for (const { record, bodyInput, packed } of steps) {
      if (characters >= CHARACTERS_PER_INSERT) {
        insert();
        characters = 0;
        await setImmediate();
      }
      const row = toStepRow(address, record, bodyInput, packed);
      rows.push(row);
      characters +=
        ROW_OVERHEAD_CHARACTERS +
        [row.output, row.held, row.request].reduce((sum, text) => sum + (text?.length ?? 0), 0);
      for (const value of packed?.rows ?? []) {
        values.push({ ...address, ...value });
        characters += value.text.length;
      }
    }
  }
  if (rows.length > 0) insert();

  const variables = batch.flatMap(({ run: { id: runId, organizationId }, variables }) =>
    variables.map((assignment) => toVariableRow({ organizationId, runId }, assignment)),
  );
  if (variables.length > 0) inserts.push(upsertVariables(GIVEN_VARIABLES.arraysOf(variables)));
  return inserts;
}
