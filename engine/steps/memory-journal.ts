import type { Json, JsonObject } from '@/model/json';
import { jsonText } from '@/model/json-text';
import { grouped, LIMITS, megabytes } from '@/model/limits';
import { type Answer, isFinished, type Payload } from '@/model/run';
import { type StepRecord, type StepRef, stepName } from '@/model/step';
import { RUN_TOO_LARGE } from './failures';
import type { Begun, Journal } from './journal';

/** A run's steps in memory. */
export class MemoryJournal implements Journal {
  private readonly records = new Map<string, StepRecord>();
  private readonly held = new Map<string, Payload>();
  private readonly variables = new Map<string, Json>();
  private answer: Answer | null = null;
  /** About the size of all outputs. */
  bytes = 0;

  /** Unless it `isLimited`, something else must bound its size. */
  constructor(private readonly options = { isLimited: true }) {}

  /** In the order in which they began. */
  get steps(): { record: StepRecord; held: Payload | undefined }[] {
    return [...this.records].map(([name, record]) => ({ record, held: this.held.get(name) }));
  }

  async read(step: StepRef): Promise<StepRecord | undefined> {
    return this.records.get(stepName(step));
  }

  async readMany(steps: StepRef[]): Promise<(StepRecord | undefined)[]> {
    return steps.map((step) => this.records.get(stepName(step)));
  }

  async write(given: StepRecord, held?: Payload): Promise<StepRecord> {
    const name = stepName(given);
    const stored = this.records.get(name);
    if (stored && isFinished(stored.status)) return stored;

    const record = this.withinLimits(given, held);
    this.records.set(name, record);
    if (held) this.held.set(name, held);
    if (record.assigns) this.variables.set(record.assigns.name, record.assigns.value);
    this.answer ??= record.answer;
    return record;
  }

  async begin(record: StepRecord): Promise<Begun> {
    return { record: await this.write(record), cancelRequested: false };
  }

  async readHeld(owner: StepRef): Promise<Payload> {
    return this.held.get(stepName(owner)) ?? { value: null, files: [] };
  }

  async readVariables(): Promise<JsonObject> {
    return Object.fromEntries(this.variables);
  }

  async readAnswer(): Promise<Answer | null> {
    return this.answer;
  }

  private withinLimits(record: StepRecord, held: Payload | undefined): StepRecord {
    const payload = held ?? record.output;
    if (!payload) return record;
    this.bytes += jsonText(payload.value).length;
    const fits = this.records.size < LIMITS.expressRunSteps && this.bytes <= LIMITS.expressRunBytes;
    if (fits || !this.options.isLimited) return record;

    const limit = `${grouped(LIMITS.expressRunSteps)} steps or ${megabytes(LIMITS.expressRunBytes)} of outputs`;
    const message = `The run is over the limit of ${limit} for a run that is kept in memory.`;
    const error = { message, node: record.node, code: RUN_TOO_LARGE };
    return {
      ...record,
      status: 'failed',
      error,
      ports: [],
      output: null,
      answer: null,
      finishedAt: record.startedAt,
    };
  }
}
