import { and, eq, sql } from 'drizzle-orm';
import { GivenRows } from '@/db/insert-many';
import { runs, runVariables, steps } from '@/db/schema/runs';
import { draft, isJustWritten, prepare, type Statement } from '@/db/statement';
import type { Json } from '@/lib/json';
import { jsonText } from '@/lib/json-text';
import type { RunAddress } from '@/model/run';
import type { StepRecord, StepRef } from '@/model/step';
import type { ValueRow } from './large-values/packer';
import { GIVEN_VALUES } from './large-values/table';
import { GIVEN_STEPS, type NewStepRow, RECORD_COLUMNS, type StepRow, toVariableRow } from './step-rows';

const { placeholder } = sql;

const isTheStep = and(
  eq(steps.runId, placeholder('stepRunId')),
  eq(steps.node, placeholder('stepNode')),
  eq(steps.path, placeholder('stepPath')),
);

function stepValues(runId: string, { node, path }: StepRef): Record<string, string> {
  return { stepRunId: runId, stepNode: node, stepPath: path.join('.') };
}

const selectRecord = prepare(draft.select(RECORD_COLUMNS).from(steps).where(isTheStep));

export function selectStep({ runId }: RunAddress, step: StepRef): Statement<StepRow> {
  return selectRecord(stepValues(runId, step));
}

const CHANGING = 'status attempts ports output error logs bookkeeping wake_at finished_at'.split(' ');
export const REPLACING_UNFINISHED_STEPS = sql`on conflict (run_id, node, path) do update
  set ${sql.raw(CHANGING.map((name) => `${name} = excluded.${name}`).join())}, held = coalesce(${steps.held}, excluded.held),
    request = coalesce(excluded.request, ${steps.request})
  where ${steps.finishedAt} is null`;

const upsertStep = prepare(
  sql`${GIVEN_STEPS.insert()} ${REPLACING_UNFINISHED_STEPS}
    returning (select cancel_requested from ${runs} where id = run_id)`,
  { cancelRequested: runs.cancelRequested },
);

export const GIVEN_VARIABLES = new GivenRows(runVariables);
export const REPLACING_VARIABLES = sql`on conflict (run_id, name) do update set value = excluded.value`;
const assignVariable = prepare(
  sql`${GIVEN_VARIABLES.insert()} where ${isJustWritten(steps, isTheStep)} ${REPLACING_VARIABLES}`,
);

const insertValues = prepare(sql`${GIVEN_VALUES.insert()} on conflict do nothing`);

const keepAnswer =
  prepare(sql`update ${runs} set answer = ${placeholder('head')}, output = ${placeholder('body')}
  where ${runs.id} = ${placeholder('stepRunId')} and ${runs.answer} is null and ${isJustWritten(steps, isTheStep)}`);

export const selectReply = prepare(
  draft
    .select({ status: runs.status, answer: runs.answer, body: runs.output, error: runs.error })
    .from(runs)
    .where(eq(runs.id, placeholder('runId'))),
);

/** Stores a step, with what it assigns and answers. The first statement gives no row if the step had finished. */
export function stepWrites(
  { organizationId, runId }: RunAddress,
  row: NewStepRow,
  record: StepRecord,
  values: ValueRow[],
): [Statement<{ cancelRequested: boolean }>, ...Statement[]] {
  const writes: ReturnType<typeof stepWrites> = [upsertStep(GIVEN_STEPS.arraysOf([row]))];
  if (values.length > 0)
    writes.push(
      insertValues(GIVEN_VALUES.arraysOf(values.map((value) => ({ organizationId, runId, ...value })))),
    );
  const { assigns } = row.bookkeeping;
  if (assigns) {
    const variable = GIVEN_VARIABLES.arraysOf([toVariableRow({ organizationId, runId }, assigns)]);
    writes.push(assignVariable({ ...stepValues(runId, record), ...variable }));
  }
  if (record.answer) {
    const { body, ...head } = record.answer;
    writes.push(
      keepAnswer({ ...stepValues(runId, record), head: jsonText(head as Json), body: jsonText(body) }),
    );
  }
  return writes;
}
