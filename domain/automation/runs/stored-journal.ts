import { and, eq, inArray } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { runVariables, steps } from '@/db/schema/runs';
import type { Statement } from '@/db/statement';
import { throughOutage } from '@/domain/kit/outage';
import { NOTHING } from '@/engine/steps/inputs';
import type { Begun, Journal } from '@/engine/steps/journal';
import { readJson } from '@/formats/parse-json';
import type { Json, JsonObject } from '@/lib/json';
import { type Answer, isFinished, type Payload, type RunAddress } from '@/model/run';
import { type StepRecord, type StepRef, stepName } from '@/model/step';
import type { BareRecord, BodyInput } from './caches';
import type { AutomationContext } from './context';
import { type LargeValue, type Packed, Packer, type Part, referredId } from './large-values/packer';
import { cacheValue, readValues } from './large-values/table';
import { isStep, type NewStepRow, RECORD_COLUMNS, type StepRow, toStepRecord, toStepRow } from './step-rows';
import { selectReply, selectStep, stepWrites } from './step-statements';

const RECORD_OVERHEAD_CHARACTERS = 2_000;

/** A run's steps in PostgreSQL. */
export class StoredJournal implements Journal {
  /** It learns of the large values that are read here, as what is written next is mostly made from those. */
  private readonly packer = new Packer();

  constructor(
    private readonly context: AutomationContext,
    private readonly run: RunAddress,
    /** Whether a write goes on waiting through an outage that is long. */
    private readonly mayGoOn?: () => boolean,
  ) {}

  async read(step: StepRef): Promise<StepRecord | undefined> {
    let found = this.context.caches.finishedSteps.get(this.cacheKey(step));
    if (!found) {
      const [row] = await this.atOnce(selectStep(this.run, step));
      found = row && this.remembered(toStepRecord(row), row);
    }
    return found?.outputId || found?.alsoSendsId ? (await this.withValues([found]))[0] : found?.record;
  }

  async readMany(wanted: StepRef[]): Promise<(StepRecord | undefined)[]> {
    return this.withValues(await this.readBare(wanted));
  }

  /** As `readMany`, without the cost of unpacking large values. */
  async readBare(wanted: StepRef[]): Promise<(BareRecord | undefined)[]> {
    const { finishedSteps } = this.context.caches;
    const found = new Map(wanted.map((step) => [stepName(step), finishedSteps.get(this.cacheKey(step))]));
    const missing = wanted.filter((step) => !found.get(stepName(step)));
    if (missing.length > 0) {
      const among = and(
        eq(steps.runId, this.run.runId),
        inArray(steps.node, [...new Set(missing.map(({ node }) => node))]),
        inArray(steps.path, [...new Set(missing.map(({ path }) => path.join('.')))]),
      );
      const rows = await this.inTenant((tx) => tx.select(RECORD_COLUMNS).from(steps).where(among));
      for (const each of rows.map((row) => this.remembered(toStepRecord(row), row)))
        found.set(stepName(each.record), each);
    }
    return wanted.map((step) => found.get(stepName(step)));
  }

  async write(record: StepRecord, bodyInput?: Payload): Promise<StepRecord> {
    const large: LargeValue[] = [];
    const packed = this.packer.pack(record, bodyInput, (value) => large.push(value));
    const { record: stored } = await this.store(record, bodyInput, packed);
    for (const value of large) cacheValue(this.context.caches.largeValues, this.run, value);
    return stored;
  }

  begin(record: StepRecord, request?: Json): Promise<Begun> {
    const packed = request === undefined ? { rows: [] } : this.packer.packRequest(record, request);
    return this.store(record, undefined, packed);
  }

  private async store(record: StepRecord, bodyInput: Payload | undefined, packed: Packed): Promise<Begun> {
    const row = toStepRow(this.run, record, bodyInput, packed);
    // An effect's result exists only in this process until it is stored, so it is worth waiting for.
    const [written] = await throughOutage(
      () => this.atOnce(...stepWrites(this.run, row, record, packed.rows)),
      this.mayGoOn,
    );
    this.context.events.announce(this.run.runId, record.answer ? 'milestone' : 'progress');
    if (!written) return { record: (await this.read(record)) ?? record, cancelRequested: false };
    this.remembered(record, row);
    return { record, ...written };
  }

  async readBodyInput(owner: StepRef): Promise<Payload> {
    const bodyInput =
      this.context.caches.bodyInputs.get(this.cacheKey(owner)) ?? (await this.selectBodyInput(owner));
    if ('payload' in bodyInput) return bodyInput.payload;
    const [payload] = await this.readLarge('bodyInput', [{ owner: stepName(owner), id: bodyInput.id }]);
    return payload as Payload;
  }

  async readVariables(): Promise<JsonObject> {
    const rows = await this.inTenant((tx) =>
      tx.select().from(runVariables).where(eq(runVariables.runId, this.run.runId)),
    );
    const ids = rows.map(({ name, value }) => ({ owner: name, id: referredId(value) }));
    const large = await this.readLarge('assigned', ids);
    return Object.fromEntries(
      rows.map(({ name, value }, index) => [name, (large[index] as Json) ?? readJson(value ?? 'null')]),
    );
  }

  async readAnswer(): Promise<Answer | null> {
    const [row] = await this.atOnce(selectReply({ runId: this.run.runId }));
    return row?.answer ? { ...row.answer, body: row.body } : null;
  }

  private async selectBodyInput(owner: StepRef): Promise<BodyInput> {
    const [row] = await this.inTenant((tx) =>
      tx.select({ held: steps.held }).from(steps).where(isStep(this.run.runId, owner)),
    );
    if (!row?.held) return { payload: NOTHING };
    const id = referredId(row.held);
    const bodyInput = id ? { id } : { payload: readJson<Payload>(row.held) };
    this.context.caches.bodyInputs.set(this.cacheKey(owner), bodyInput, {
      size: row.held.length + RECORD_OVERHEAD_CHARACTERS,
    });
    return bodyInput;
  }

  private async withValues(found: (BareRecord | undefined)[]): Promise<(StepRecord | undefined)[]> {
    const idsOf = (key: 'outputId' | 'alsoSendsId'): { owner: string; id: string | undefined }[] =>
      found.map((each) => ({ owner: each ? stepName(each.record) : '', id: each?.[key] }));
    const outputs = await this.readLarge('output', idsOf('outputId'));
    const alsoSent = await this.readLarge('alsoSends', idsOf('alsoSendsId'));
    return found.map((each, index) => {
      if (!each?.outputId && !each?.alsoSendsId) return each?.record;
      const { output, alsoSends } = each.record;
      return {
        ...each.record,
        output: output && { ...output, value: (outputs[index] as Json) ?? output.value },
        alsoSends: (alsoSent[index] as JsonObject) ?? alsoSends,
      };
    });
  }

  /** Gives undefined for each that has no id. */
  private async readLarge(
    part: Part,
    wanted: { owner: string; id: string | undefined }[],
  ): Promise<unknown[]> {
    const ids = wanted.flatMap(({ id }) => id ?? []);
    const values = await readValues(this.context.db, this.context.caches.largeValues, this.run, ids);
    return wanted.map(({ owner, id }) => {
      const value = id === undefined ? undefined : values.get(id);
      if (value) this.packer.note(part, owner, value);
      return value?.parsed;
    });
  }

  private remembered(
    record: StepRecord,
    row: Pick<StepRow | NewStepRow, 'output' | 'bookkeeping'>,
  ): BareRecord {
    const { alsoSends } = row.bookkeeping;
    const outputId = referredId(row.output);
    const alsoSendsId = typeof alsoSends === 'string' ? referredId(alsoSends) : undefined;
    const bare = {
      ...record,
      output: outputId && record.output ? { ...record.output, value: null } : record.output,
      alsoSends: alsoSendsId ? null : record.alsoSends,
    };
    const found = { record: bare, outputId, alsoSendsId };
    // A record with a second payload would be larger than it is counted here, and is rare.
    if (isFinished(bare.status) && !bare.alsoSends && !bare.assigns && !bare.answer) {
      this.context.caches.finishedSteps.set(this.cacheKey(record), found, {
        size: (row.output?.length ?? 0) + RECORD_OVERHEAD_CHARACTERS,
      });
    }
    return found;
  }

  private cacheKey(step: StepRef): string {
    return `${this.run.runId} ${stepName(step)}`;
  }

  private atOnce<Row>(first: Statement<Row>, ...rest: Statement[]): Promise<Row[]> {
    return this.context.db.tenantAtOnce(this.run.organizationId, first, ...rest);
  }

  private inTenant<Result>(work: (tx: Queries) => Promise<Result>): Promise<Result> {
    return this.context.db.tenant(this.run.organizationId, work);
  }
}
