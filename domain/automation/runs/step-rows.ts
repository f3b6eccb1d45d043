import { and, eq, getTableColumns, type SQL } from 'drizzle-orm';
import { GivenRows } from '@/db/insert-many';
import { type runVariables, type StepBookkeeping, steps } from '@/db/schema/runs';
import { readJson } from '@/formats/parse-json';
import { jsonText } from '@/lib/json-text';
import type { Payload, RunAddress } from '@/model/run';
import type { StepRecord, StepRef } from '@/model/step';
import { type Packed, payloadText, referenceTo, referredId } from './large-values/packer';

export type NewStepRow = typeof steps.$inferInsert;

const { held: _held, request: _request, ...recordColumns } = getTableColumns(steps);
export const RECORD_COLUMNS = recordColumns;

export function isStep(runId: string, { node, path }: StepRef): SQL | undefined {
  return and(eq(steps.runId, runId), eq(steps.node, node), eq(steps.path, path.join('.')));
}
export type StepRow = Omit<typeof steps.$inferSelect, 'held' | 'request'>;

function toDate(time: number | null): Date | null {
  return time === null ? null : new Date(time);
}

export type Assignment = NonNullable<StepBookkeeping['assigns']>;

export function assignmentOf({ assigns }: StepRecord, packed: Packed | undefined): Assignment | undefined {
  if (!assigns) return undefined;
  return packed?.assigned ? { name: assigns.name, reference: referenceTo(packed.assigned) } : assigns;
}

export function toVariableRow(run: RunAddress, assignment: Assignment): typeof runVariables.$inferInsert {
  const value = 'reference' in assignment ? assignment.reference : jsonText(assignment.value);
  return { organizationId: run.organizationId, runId: run.runId, name: assignment.name, value };
}

export function toStepRow(
  { organizationId, runId }: RunAddress,
  record: StepRecord,
  bodyInput?: Payload,
  packed?: Packed,
): NewStepRow {
  const { node, status, attempts, output, error, logs, sources, ports } = record;
  const bookkeeping: StepBookkeeping = {
    sources,
    spentMs: Math.round(record.spentMs * 1000) / 1000,
    // JSON leaves out what is undefined, and most steps have none of these.
    interruptions: record.interruptions || undefined,
    cause: record.cause ?? undefined,
    alsoSends: packed?.alsoSends ? referenceTo(packed.alsoSends) : (record.alsoSends ?? undefined),
    details: record.details ?? undefined,
    assigns: assignmentOf(record, packed),
    progress: record.progress ?? undefined,
    files: output?.files.length ? output.files : undefined,
  };
  return {
    organizationId,
    runId,
    node,
    path: record.path.join('.'),
    status,
    attempts,
    ports,
    output: packed?.output ? referenceTo(packed.output) : output && jsonText(output.value),
    held: packed?.bodyInput ? referenceTo(packed.bodyInput) : bodyInput ? payloadText(bodyInput) : null,
    request: packed?.request ?? null,
    error,
    logs: logs.length > 0 ? logs : null,
    bookkeeping,
    wakeAt: toDate(record.wakeAt),
    startedAt: new Date(record.startedAt),
    finishedAt: toDate(record.finishedAt),
  };
}

export function parsePath(path: string): number[] {
  return path === '' ? [] : path.split('.').map(Number);
}

/** A large value is nil here, and is read apart. What a step assigned is read with the run's variables. */
export function toStepRecord(row: StepRow): StepRecord {
  const { node, status, attempts, ports, output, error, logs } = row;
  const { files = [], alsoSends = null, ...bookkeeping } = row.bookkeeping;
  return {
    node,
    path: parsePath(row.path),
    status,
    attempts,
    ports,
    interruptions: 0,
    cause: null,
    alsoSends: typeof alsoSends === 'string' ? null : alsoSends,
    details: null,
    progress: null,
    ...bookkeeping,
    assigns: null,
    output: output === null ? null : { value: referredId(output) ? null : readJson(output), files },
    error,
    logs: logs ?? [],
    // The answer is kept on the run.
    answer: null,
    wakeAt: row.wakeAt?.getTime() ?? null,
    startedAt: row.startedAt.getTime(),
    finishedAt: row.finishedAt?.getTime() ?? null,
  };
}

export const GIVEN_STEPS = new GivenRows(steps, (key) => key !== 'sequence');
