import { and, eq, getTableColumns, type SQL } from 'drizzle-orm';
import { GivenRows } from '@/db/insert-many';
import { type StepBookkeeping, steps } from '@/db/schema/runs';
import { jsonText } from '@/model/json-text';
import { readJson } from '@/model/parse-json';
import type { Payload, RunAddress } from '@/model/run';
import type { StepRecord, StepRef } from '@/model/step';

export type NewStepRow = typeof steps.$inferInsert;

const { held: _held, ...recordColumns } = getTableColumns(steps);
export const RECORD_COLUMNS = recordColumns;

export function isStep(runId: string, { node, path }: StepRef): SQL | undefined {
  return and(eq(steps.runId, runId), eq(steps.node, node), eq(steps.path, path.join('.')));
}
export type StepRow = Omit<typeof steps.$inferSelect, 'held'>;

function toDate(time: number | null): Date | null {
  return time === null ? null : new Date(time);
}

export function toStepRow(
  { organizationId, runId }: RunAddress,
  record: StepRecord,
  held?: Payload,
): NewStepRow {
  const { node, status, attempts, output, error, logs, sources, ports } = record;
  const bookkeeping: StepBookkeeping = {
    sources,
    spentMs: Math.round(record.spentMs * 1000) / 1000,
    // JSON leaves out what is undefined, and most steps have none of these.
    interruptions: record.interruptions || undefined,
    cause: record.cause ?? undefined,
    alsoSends: record.alsoSends ?? undefined,
    details: record.details ?? undefined,
    assigns: record.assigns ?? undefined,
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
    output: output && jsonText(output.value),
    held: held ? `{"value":${jsonText(held.value)},"files":${jsonText(held.files)}}` : null,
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

export function toStepRecord(row: StepRow): StepRecord {
  const { node, status, attempts, ports, output, error, logs } = row;
  const { files = [], ...bookkeeping } = row.bookkeeping;
  return {
    node,
    path: parsePath(row.path),
    status,
    attempts,
    ports,
    interruptions: 0,
    cause: null,
    alsoSends: null,
    details: null,
    assigns: null,
    progress: null,
    ...bookkeeping,
    output: output === null ? null : { value: readJson(output), files },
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
