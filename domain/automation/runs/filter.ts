import { and, eq, gte, ilike, inArray, isNull, lt, or, type SQL, sql } from 'drizzle-orm';
import { ENDED_BADLY, runs } from '@/db/schema/runs';
import { type Actor, amongAllowedProcesses } from '@/domain/access/actor';
import { isUuid } from '@/domain/kit/validate';
import { Refusal } from '@/model/errors';
import { isFinished, type RunStatus } from '@/model/run';
import { millisecondsBetween } from '../statistics/durations';
import { IS_OWN_FAILURE, isOwnStep } from '../statistics/measures';

export interface RunFilter {
  processId?: string | null | undefined;
  status?: RunStatus | null | undefined;
  createdFrom?: Date | null | undefined;
  createdBefore?: Date | null | undefined;
  failedNode?: string | null | undefined;
  minDurationMs?: number | null | undefined;
  usedModel?: boolean | null | undefined;
  text?: string | null | undefined;
  ids?: readonly string[] | null | undefined;
}

const MAX_TEXT_LENGTH = 200;

// A run's id holds the time at which it was made, just before its `createdAt` was read from the clock.
const ID_TIME_SLACK_MS = 10_000;

/** Bounding ids lets their indexes serve a range of time, which spares every new run an index of its own. */
function firstIdAt(time: number): string {
  const digits = Math.min(Math.max(time, 0), 2 ** 48 - 1)
    .toString(16)
    .padStart(12, '0');
  return `${digits.slice(0, 8)}-${digits.slice(8)}-0000-0000-000000000000`;
}

function acceptedFrom(time: Date): SQL | undefined {
  return and(gte(runs.createdAt, time), gte(runs.id, firstIdAt(time.getTime() - ID_TIME_SLACK_MS)));
}

function acceptedBefore(time: Date): SQL | undefined {
  return and(lt(runs.createdAt, time), lt(runs.id, firstIdAt(time.getTime() + ID_TIME_SLACK_MS)));
}

/** It repeats the condition of the partial index that holds such runs. */
function withIndexedStatus(status: Exclude<RunStatus, 'succeeded'>): SQL | undefined {
  return and(eq(runs.status, status), isFinished(status) ? ENDED_BADLY : isNull(runs.finishedAt));
}

/** The offset makes it a look-up for each run, where the planner might read the steps of all runs. */
function failedAt(node: string): SQL {
  return sql`exists (
    select from steps as step
    where step.run_id = runs.id and step.node = ${node.replaceAll('\0', '\uFFFD')}
      and ${IS_OWN_FAILURE} and ${isOwnStep(sql`runs`)} offset 0)`;
}

function lastingAtLeast(milliseconds: number): SQL {
  const duration = millisecondsBetween(sql`runs.created_at`, sql`runs.finished_at`);
  return sql`runs.finished_at is not null and ${duration} >= ${milliseconds}::float8`;
}

function usingModel(isUsed: boolean): SQL {
  return sql`exists (select from model_calls where run_id = runs.id offset 0) = ${isUsed}`;
}

function mentioning(text: string): SQL | undefined {
  if (text.length > MAX_TEXT_LENGTH)
    throw new Refusal(
      'BAD_INPUT',
      `The text to search for is longer than the limit of ${MAX_TEXT_LENGTH} characters.`,
    );
  // The columns hold JSON, so the text is looked for as JSON spells it.
  const pattern = `%${JSON.stringify(text)
    .slice(1, -1)
    .replace(/[\\%_]/g, '\\$&')}%`;
  const inData = [runs.input, runs.output, runs.error].map((column) => ilike(column, pattern));
  return or(isUuid(text) ? eq(runs.id, text) : undefined, ...inData);
}

/**
 * The part of a filter that indexes serve. An id that is empty or malformed matches nothing, so a script's unset
 * variable never means every run.
 */
export function indexedPart(actor: Actor, filter: RunFilter): SQL | undefined {
  const { processId, status, createdFrom, createdBefore, ids } = filter;
  return and(
    amongAllowedProcesses(actor, runs.processId),
    typeof processId === 'string' ? inArray(runs.processId, [processId].filter(isUuid)) : undefined,
    status && status !== 'succeeded' ? withIndexedStatus(status) : undefined,
    createdFrom ? acceptedFrom(createdFrom) : undefined,
    createdBefore ? acceptedBefore(createdBefore) : undefined,
    ids ? inArray(runs.id, ids.filter(isUuid)) : undefined,
  );
}

/** The part that reads each run that the indexed part leaves. */
export function searchedPart(filter: RunFilter): SQL | undefined {
  const { status, failedNode, minDurationMs, usedModel, text } = filter;
  return and(
    status === 'succeeded' ? eq(runs.status, status) : undefined,
    typeof failedNode === 'string' ? failedAt(failedNode) : undefined,
    typeof minDurationMs === 'number' ? lastingAtLeast(minDurationMs) : undefined,
    typeof usedModel === 'boolean' ? usingModel(usedModel) : undefined,
    text ? mentioning(text.trim()) : undefined,
  );
}

export function matchingRuns(actor: Actor, filter: RunFilter): SQL | undefined {
  return and(indexedPart(actor, filter), searchedPart(filter));
}
