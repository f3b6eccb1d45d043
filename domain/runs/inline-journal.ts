import type { Begun } from '@/engine/steps/journal';
import { MemoryJournal } from '@/engine/steps/memory-journal';
import type { Json } from '@/model/json';
import type { Payload } from '@/model/run';
import { type StepRecord, stepName } from '@/model/step';
import type { Unstored } from './step-inserts';

export interface JournalListener {
  /** Resolves once the effect may go out, and tells whether the run has been asked to stop. */
  beforeEffect(): Promise<boolean>;
  afterWrite(record: StepRecord): void;
}

/** The steps of a run that has only ever had this host, so that nothing need be read. It notes what is yet to be stored. */
export class InlineJournal extends MemoryJournal {
  private readonly unstoredSteps = new Map<string, Unstored['steps'][number]>();
  private readonly unstoredVariables = new Map<string, Json>();

  constructor(
    private readonly listener: JournalListener,
    options: { isLimited: boolean },
  ) {
    super(options);
  }

  override async write(given: StepRecord, held?: Payload): Promise<StepRecord> {
    const record = await super.write(given, held);
    const name = stepName(record);
    this.unstoredSteps.set(name, { record, held: held ?? this.unstoredSteps.get(name)?.held });
    if (record.assigns) this.unstoredVariables.set(record.assigns.name, record.assigns.value);
    this.listener.afterWrite(record);
    return record;
  }

  override async begin(given: StepRecord): Promise<Begun> {
    const record = await this.write(given);
    return { record, cancelRequested: await this.listener.beforeEffect() };
  }

  takeUnstored(): Unstored {
    const taken = { steps: [...this.unstoredSteps.values()], variables: [...this.unstoredVariables] };
    this.unstoredSteps.clear();
    this.unstoredVariables.clear();
    return taken;
  }
}
