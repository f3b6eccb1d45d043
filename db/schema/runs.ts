import { sql } from 'drizzle-orm';
import {
  bigint,
  boolean,
  index,
  integer,
  pgTable,
  primaryKey,
  text,
  uniqueIndex,
  uuid,
} from 'drizzle-orm/pg-core';
import type { Json, JsonObject } from '@/lib/json';
import {
  type Answer,
  type Failure,
  type FileHandle,
  type KeptKeys,
  type LogLine,
  type RequestFacts,
  RUN_STATUSES,
  STEP_STATUSES,
} from '@/model/run';
import type { Caller, StepRecord } from '@/model/step';
import { document, instant, partOf, tenantPolicy } from '../columns';
import { processes, processVersions } from './processes';

/** It was started with files that belong to an earlier run. */
export const BORROWS_FILES = sql`files is not null and (repeats_run_id is not null or caller is not null or trigger_type = 'failure')`;

/** It has ended, and the statistics have yet to take it in. */
export const AWAITS_COUNTING = sql`finished_at is not null and not counted`;

export const ENDED_BADLY = sql`status in ('failed', 'cancelled')`;

export const runs = pgTable(
  'runs',
  {
    /** A version 7 UUID, so the order of ids is the order of arrival. */
    id: uuid().primaryKey(),
    organizationId: uuid().notNull(),
    processId: partOf(() => processes.id).notNull(),
    versionId: uuid()
      .notNull()
      .references(() => processVersions.id),
    status: text({ enum: RUN_STATUSES }).notNull(),
    mode: text({ enum: ['durable', 'express'] }).notNull(),
    triggerType: text().notNull(),
    dedupeKey: text(),
    input: document<Json>(),
    files: document<FileHandle[]>(),
    request: document<RequestFacts>(),
    output: document<Json>(),
    /** The answer's body is the run's output. */
    answer: document<Omit<Answer, 'body'>>(),
    error: document<Failure>(),
    /** The step of another run that called this one as a subprocess. */
    caller: document<Caller>(),
    /** The earlier run that this one retries or repeats. */
    repeatsRunId: uuid(),
    /** It began with the finished steps of the run that it repeats. */
    isRetry: boolean().notNull().default(false),
    /** The first run that did the same work. Null for that run itself. It stays when retention deletes that run. */
    firstRunId: uuid(),
    keptKeys: document<KeptKeys>(),
    /** It is kept back by its process's pause or concurrency limit, and nothing drives it yet. */
    held: boolean().notNull().default(false),
    /** It has failed, and the processes that listen for failures have yet to be started. */
    failureUnreported: boolean().notNull().default(false),
    /** It has ended and is in the statistics. Only then may it, or its steps, be deleted without changing them. */
    counted: boolean().notNull().default(false),
    cancelRequested: boolean().notNull().default(false),
    /** It was express and its carrier died, so it began again, and any of its effects may have been had before. */
    restarted: boolean().notNull().default(false),
    /** The process that carries it inline. Null once it is Temporal's, which is for good, and once it has ended. */
    carrier: uuid(),
    /** When recovery next makes sure that somebody is driving the run. Null once it has finished. */
    checkAt: instant(),
    createdAt: instant().notNull(),
    finishedAt: instant(),
  },
  (table) => [
    index().on(table.organizationId, table.id),
    index().on(table.processId, table.id),
    uniqueIndex().on(table.processId, table.dedupeKey).where(sql`dedupe_key is not null`),
    index('runs_unfinished_index').on(table.processId, table.held, table.id).where(sql`finished_at is null`),
    uniqueIndex('runs_one_retry_index').on(table.repeatsRunId).where(sql`is_retry`),
    index('runs_lineage_index').on(table.firstRunId, table.id).where(sql`first_run_id is not null`),
    index('runs_borrowing_files_index').on(table.organizationId).where(BORROWS_FILES),
    index('runs_held_index').on(table.processId).where(sql`held`),
    index('runs_failure_unreported_index').on(table.id).where(sql`failure_unreported`),
    index('runs_awaiting_counting_index').on(table.organizationId, table.id).where(AWAITS_COUNTING),
    // The last two columns let a list pass over other runs without reading their rows.
    index('runs_ended_badly_index')
      .on(table.organizationId, table.id, table.status, table.processId)
      .where(ENDED_BADLY),
    index().on(table.checkAt).where(sql`check_at is not null`),
    tenantPolicy(),
  ],
);

/** The parts of a step's record that are only ever read with it, and never searched. */
export type StepBookkeeping = Pick<StepRecord, 'sources' | 'spentMs'> &
  Partial<Pick<StepRecord, 'interruptions' | 'cause' | 'details' | 'progress'>> & {
    assigns?: { name: string; value: Json } | { name: string; reference: string };
    /** The values by port, or a reference to them as one large value. */
    alsoSends?: JsonObject | string;
    files?: FileHandle[];
  };

export const steps = pgTable(
  'steps',
  {
    organizationId: uuid().notNull(),
    runId: partOf(() => runs.id).notNull(),
    node: text().notNull(),
    /** The loop indexes, joined by dots. */
    path: text().notNull(),
    sequence: bigint({ mode: 'number' }).generatedByDefaultAsIdentity(),
    status: text({ enum: STEP_STATUSES }).notNull(),
    attempts: integer().notNull(),
    ports: document<string[]>().notNull(),
    /** JSON text, or a reference to a large value. SQL's null means no output at all, which is not the same as an output of nil. */
    output: text(),
    /** What an owner gives its bodies. It is read apart from the rest, as a loop's can be large. */
    held: text(),
    /** What its last attempt sent, without secrets. It is stored and read as `held` is. */
    request: text(),
    error: document<Failure>(),
    logs: document<LogLine[]>(),
    bookkeeping: document<StepBookkeeping>().notNull(),
    wakeAt: instant(),
    startedAt: instant().notNull(),
    finishedAt: instant(),
  },
  (table) => [
    primaryKey({ columns: [table.runId, table.node, table.path] }),
    index('steps_unfinished_index').on(table.runId).where(sql`finished_at is null`),
    tenantPolicy(),
  ],
);

/** The current values in a durable run. Each is written in the same transaction as the step that set it. */
export const runVariables = pgTable(
  'run_variables',
  {
    organizationId: uuid().notNull(),
    runId: partOf(() => runs.id).notNull(),
    name: text().notNull(),
    /** JSON text, or a reference to a large value. Null is nil. */
    value: text(),
  },
  (table) => [primaryKey({ columns: [table.runId, table.name] }), tenantPolicy()],
);

/** The large values of a run's steps and variables. A row never changes, and goes only with all its run's data. */
export const runValues = pgTable(
  'run_values',
  {
    organizationId: uuid().notNull(),
    runId: partOf(() => runs.id).notNull(),
    id: uuid().notNull(),
    baseId: uuid(),
    /** JSON text, or with a base the delta from that. */
    text: text().notNull(),
  },
  (table) => [primaryKey({ columns: [table.runId, table.id] }), tenantPolicy()],
);

/**
 * For a run that is named by its id. Given `is null`, PostgreSQL may read the whole index of unfinished runs instead,
 * which its statistics call empty until long after a burst.
 */
export const HAS_NOT_ENDED = sql`num_nulls(${runs.finishedAt}) = 1`;
