import type { Json, JsonObject } from '@/model/json';
import { jsonText } from '@/model/json-text';
import { grouped, LIMITS, megabytes } from '@/model/limits';
import { type Answer, isFinished, type Payload } from '@/model/run';
import { type StepRecord, type StepRef, stepName } from '@/model/step';
import { RUN_TOO_LARGE } from './failures';
import type { Journal } from './journal';

/** The steps of an express run, until they are stored together at its end. */
export class MemoryJournal implements Journal {
  private readonly records = new Map<string, StepRecord>();
  private readonly held = new Map<string, Payload>();
  private readonly variables = new Map<string, Json>();
  private answer: Answer | null = null;
  private storedBytes = 0;

  constructor(private readonly onAnswer?: (answer: Answer) => void) {}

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
    if (record.answer && !this.answer) {
      this.answer = record.answer;
      this.onAnswer?.(record.answer);
    }
    return record;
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
    this.storedBytes += jsonText(payload.value).length;
    if (this.records.size < LIMITS.expressRunSteps && this.storedBytes <= LIMITS.expressRunBytes)
      return record;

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
