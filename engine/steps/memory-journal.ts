import { isListOrObject, type Json, type JsonObject } from '@/lib/json';
import { jsonText } from '@/lib/json-text';
import { grouped, LIMITS, megabytes } from '@/model/limits';
import { type Answer, isFinished, type Payload } from '@/model/run';
import { type StepRecord, type StepRef, stepName } from '@/model/step';
import { RUN_TOO_LARGE } from './failures';
import { type Begun, type Journal, LARGE_VALUE_CHARACTERS } from './journal';

const NO_ROOM = `Not recorded: the run's earlier requests fill the ${megabytes(LIMITS.expressRunBytes)} that are kept in memory.`;

/** A run's steps in memory. */
export class MemoryJournal implements Journal {
  private readonly records = new Map<string, StepRecord>();
  private readonly bodyInputs = new Map<string, Payload>();
  private readonly requests = new Map<string, Json>();
  private readonly variables = new Map<string, { value: Json; largeSize: number }>();
  private readonly counted = new WeakSet<object>();
  private lastCountedText: Json = null;
  private answer: Answer | null = null;
  /** About the size of all outputs and variables. */
  bytes = 0;
  /** Counted apart, as a run must not fail for what is only there to be looked at. */
  protected requestBytes = 0;

  /** Unless it `isLimited`, something else must bound its size. */
  constructor(private readonly options = { isLimited: true }) {}

  /** In the order in which they began. */
  get steps(): { record: StepRecord; bodyInput: Payload | undefined }[] {
    return [...this.records].map(([name, record]) => ({ record, bodyInput: this.bodyInputs.get(name) }));
  }

  async read(step: StepRef): Promise<StepRecord | undefined> {
    return this.records.get(stepName(step));
  }

  async readMany(steps: StepRef[]): Promise<(StepRecord | undefined)[]> {
    return steps.map((step) => this.records.get(stepName(step)));
  }

  async write(given: StepRecord, bodyInput?: Payload): Promise<StepRecord> {
    const name = stepName(given);
    const stored = this.records.get(name);
    if (stored && isFinished(stored.status)) return stored;

    const size = this.count((bodyInput ?? given.output)?.value);
    const sentSize = this.count(given.alsoSends ?? undefined);
    const record = size > 0 ? this.withinLimits(given) : given;
    const assignsLarge = record.assigns !== null && this.assign(record.assigns);
    // Or a variable that grows would be kept as it was at each step.
    this.records.set(name, assignsLarge ? { ...record, assigns: null } : record);
    if (bodyInput) this.bodyInputs.set(name, bodyInput);
    this.answer ??= record.answer;
    this.afterWrite?.(record, bodyInput, assignsLarge || Math.max(size, sentSize) >= LARGE_VALUE_CHARACTERS);
    return record;
  }

  async begin(given: StepRecord, request?: Json): Promise<Begun> {
    const record = await this.write(given);
    if (request !== undefined && !isFinished(record.status))
      this.keepRequest(record, this.requestBytes < LIMITS.expressRunBytes ? request : NO_ROOM);
    return { record, cancelRequested: false };
  }

  requestOf(step: StepRef): Json {
    return this.requests.get(stepName(step)) ?? null;
  }

  async readBodyInput(owner: StepRef): Promise<Payload> {
    return this.bodyInputs.get(stepName(owner)) ?? { value: null, files: [] };
  }

  async readVariables(): Promise<JsonObject> {
    return Object.fromEntries(this.variables.entries().map(([name, { value }]) => [name, value]));
  }

  async readAnswer(): Promise<Answer | null> {
    return this.answer;
  }

  protected keepRequest(record: StepRecord, request: Json): void {
    this.requestBytes += jsonText(request).length;
    this.requests.set(stepName(record), request);
  }

  protected afterWrite?(record: StepRecord, bodyInput: Payload | undefined, hasLargeValue: boolean): void;

  /** Gives a value's size, and counts it unless it is a large one that is only passed on. */
  private count(value: Json | undefined): number {
    if (value === undefined) return 0;
    const size = jsonText(value).length;
    if (size >= LARGE_VALUE_CHARACTERS) {
      if (isListOrObject(value) ? this.counted.has(value) : value === this.lastCountedText) return size;
      if (isListOrObject(value)) this.counted.add(value);
      else this.lastCountedText = value;
    }
    this.bytes += size;
    return size;
  }

  /** Tells whether the value is large. Such a one counts only until it is replaced. */
  private assign({ name, value }: { name: string; value: Json }): boolean {
    const size = jsonText(value).length;
    const isLarge = size >= LARGE_VALUE_CHARACTERS;
    this.bytes += size - (this.variables.get(name)?.largeSize ?? 0);
    this.variables.set(name, { value, largeSize: isLarge ? size : 0 });
    return isLarge;
  }

  private withinLimits(record: StepRecord): StepRecord {
    const fits = this.records.size < LIMITS.expressRunSteps && this.bytes <= LIMITS.expressRunBytes;
    if (fits || !this.options.isLimited) return record;

    const limit = `${grouped(LIMITS.expressRunSteps)} steps or ${megabytes(LIMITS.expressRunBytes)} of outputs and variables`;
    const message = `The run is over the limit of ${limit} for a run that is kept in memory.`;
    const error = { message, node: record.node, code: RUN_TOO_LARGE };
    return {
      ...record,
      status: 'failed',
      error,
      ports: [],
      output: null,
      answer: null,
      assigns: null,
      finishedAt: record.startedAt,
    };
  }
}
