import { and, eq, inArray } from 'drizzle-orm';
import { LRUCache } from 'lru-cache';
import type { Queries } from '@/db/database';
import { runVariables, steps } from '@/db/schema/runs';
import type { Statement } from '@/db/statement';
import { NOTHING } from '@/engine/steps/inputs';
import type { Begun, Journal } from '@/engine/steps/journal';
import type { JsonObject } from '@/model/json';
import { readJson } from '@/model/parse-json';
import { type Answer, isFinished, type Payload, type RunAddress } from '@/model/run';
import { type StepRecord, type StepRef, stepName } from '@/model/step';
import type { Platform } from '../platform';
import { throughOutage } from './outage';
import { isStep, type NewStepRow, RECORD_COLUMNS, type StepRow, toStepRecord, toStepRow } from './step-rows';
import { selectReply, selectStep, stepWrites } from './step-statements';

const CACHED_CHARACTERS = 48_000_000;
const RECORD_OVERHEAD_CHARACTERS = 2_000;

// Only what can never change is cached: finished steps and what owners hold. So caches on several workers
// cannot disagree, and a loop parses its list once however long it is.
const finishedSteps = new LRUCache<string, StepRecord>({ maxSize: CACHED_CHARACTERS });
const heldPayloads = new LRUCache<string, Payload>({ maxSize: CACHED_CHARACTERS });

/** A run's steps in PostgreSQL. */
export class StoredJournal implements Journal {
  constructor(
    private readonly platform: Platform,
    private readonly run: RunAddress,
  ) {}

  async read(step: StepRef): Promise<StepRecord | undefined> {
    const cached = finishedSteps.get(this.cacheKey(step));
    if (cached) return cached;
    const [row] = await this.atOnce(selectStep(this.run, step));
    return row && this.remembered(toStepRecord(row), row);
  }

  async readMany(wanted: StepRef[]): Promise<(StepRecord | undefined)[]> {
    const missing = wanted.filter((step) => !finishedSteps.has(this.cacheKey(step)));
    const found = new Map(wanted.map((step) => [stepName(step), finishedSteps.get(this.cacheKey(step))]));
    if (missing.length > 0) {
      const among = and(
        eq(steps.runId, this.run.runId),
        inArray(steps.node, [...new Set(missing.map(({ node }) => node))]),
        inArray(steps.path, [...new Set(missing.map(({ path }) => path.join('.')))]),
      );
      const rows = await this.inTenant((tx) => tx.select(RECORD_COLUMNS).from(steps).where(among));
      for (const record of rows.map((row) => this.remembered(toStepRecord(row), row)))
        found.set(stepName(record), record);
    }
    return wanted.map((step) => found.get(stepName(step)));
  }

  async write(record: StepRecord, held?: Payload): Promise<StepRecord> {
    return (await this.begin(record, held)).record;
  }

  async begin(record: StepRecord, held?: Payload): Promise<Begun> {
    const row = toStepRow(this.run, record, held);
    // An effect's result exists only in this process until it is stored, so it is worth waiting for.
    const [written] = await throughOutage(() => this.atOnce(...stepWrites(this.run, row, record)));
    this.platform.events.announce(this.run.runId, record.answer ? 'milestone' : 'progress');
    if (!written) return { record: (await this.read(record)) ?? record, cancelRequested: false };
    return { record: this.remembered(record, row), ...written };
  }

  async readHeld(owner: StepRef): Promise<Payload> {
    const cached = heldPayloads.get(this.cacheKey(owner));
    if (cached) return cached;
    const [row] = await this.inTenant((tx) =>
      tx.select({ held: steps.held }).from(steps).where(isStep(this.run.runId, owner)),
    );
    if (!row?.held) return NOTHING;
    const held: Payload = readJson(row.held);
    heldPayloads.set(this.cacheKey(owner), held, { size: row.held.length + RECORD_OVERHEAD_CHARACTERS });
    return held;
  }

  async readVariables(): Promise<JsonObject> {
    const rows = await this.inTenant((tx) =>
      tx.select().from(runVariables).where(eq(runVariables.runId, this.run.runId)),
    );
    return Object.fromEntries(rows.map(({ name, value }) => [name, value]));
  }

  async readAnswer(): Promise<Answer | null> {
    const [row] = await this.atOnce(selectReply({ runId: this.run.runId }));
    return row?.answer ? { ...row.answer, body: row.body } : null;
  }

  private remembered(record: StepRecord, { output }: Pick<StepRow | NewStepRow, 'output'>): StepRecord {
    // A record with a second payload would be larger than it is counted here, and is rare.
    if (isFinished(record.status) && !record.alsoSends && !record.assigns && !record.answer) {
      finishedSteps.set(this.cacheKey(record), record, {
        size: (output?.length ?? 0) + RECORD_OVERHEAD_CHARACTERS,
      });
    }
    return record;
  }

  private cacheKey(step: StepRef): string {
    return `${this.run.runId} ${stepName(step)}`;
  }

  private atOnce<Row>(first: Statement<Row>, ...rest: Statement[]): Promise<Row[]> {
    return this.platform.db.tenantAtOnce(this.run.organizationId, first, ...rest);
  }

  private inTenant<Result>(work: (tx: Queries) => Promise<Result>): Promise<Result> {
    return this.platform.db.tenant(this.run.organizationId, work);
  }
}
