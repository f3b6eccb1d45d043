import type { Begun } from '@/engine/steps/journal';
import { MemoryJournal } from '@/engine/steps/memory-journal';
import type { Json } from '@/lib/json';
import type { Payload } from '@/model/run';
import { type StepRecord, stepName } from '@/model/step';
import { type Packed, Packer } from './large-values/packer';
import type { Unstored } from './step-inserts';
import { type Assignment, assignmentOf } from './step-rows';

export interface JournalListener {
  /** Resolves once the effect may go out, and tells whether the run has been asked to stop. */
  beforeEffect(): Promise<boolean>;
  afterWrite(record: StepRecord): void;
}

/** For a step that is written again before it is stored. Its earlier rows may be the bases of others by now. */
function replacing({ bodyInput, request, rows }: Packed, later: Packed | undefined): Packed {
  return { ...(bodyInput && { bodyInput }), request, ...later, rows: [...rows, ...(later?.rows ?? [])] };
}

/** The steps of a run that has only ever had this host, so that nothing need be read. It notes what is yet to be stored. */
export class InlineJournal extends MemoryJournal {
  private readonly unstoredSteps = new Map<string, Unstored['steps'][number]>();
  private readonly unstoredVariables = new Map<string, Assignment>();
  private packer: Packer | undefined;

  constructor(
    private readonly listener: JournalListener,
    options: { isLimited: boolean },
  ) {
    super(options);
  }

  override async begin(given: StepRecord, request?: Json): Promise<Begun> {
    const { record } = await super.begin(given, request);
    return { record, cancelRequested: await this.listener.beforeEffect() };
  }

  takeUnstored(): Unstored {
    const taken = {
      steps: [...this.unstoredSteps.values()],
      variables: [...this.unstoredVariables.values()],
    };
    this.unstoredSteps.clear();
    this.unstoredVariables.clear();
    this.requestBytes = 0;
    return taken;
  }

  /** Nothing here reads a request back, so it is kept only as it will be stored. */
  protected override keepRequest(record: StepRecord, request: Json): void {
    this.packer ??= new Packer();
    const own = this.packer.packRequest(record, request);
    this.requestBytes += own.rows.reduce((sum, { text }) => sum + text.length, own.request?.length ?? 0);
    const name = stepName(record);
    const earlier = this.unstoredSteps.get(name)?.packed;
    this.unstoredSteps.set(name, {
      record,
      bodyInput: undefined,
      packed: earlier ? replacing(earlier, own) : own,
    });
  }

  protected override afterWrite(
    record: StepRecord,
    bodyInput: Payload | undefined,
    hasLargeValue: boolean,
  ): void {
    const name = stepName(record);
    const earlier = this.unstoredSteps.get(name);
    const own = hasLargeValue ? this.pack(record, bodyInput) : undefined;
    const packed = earlier?.packed ? replacing(earlier.packed, own) : own;
    const assignment = assignmentOf(record, own);
    if (assignment) this.unstoredVariables.set(assignment.name, assignment);
    // The rows stand for a large variable, which would otherwise be kept as it was at each step.
    const kept =
      own?.assigned && assignment ? { ...record, assigns: { name: assignment.name, value: null } } : record;
    this.unstoredSteps.set(name, { record: kept, bodyInput: bodyInput ?? earlier?.bodyInput, packed });
    this.listener.afterWrite(record);
  }

  private pack(record: StepRecord, bodyInput: Payload | undefined): Packed {
    this.packer ??= new Packer();
    const packed = this.packer.pack(record, bodyInput);
    if (packed.assigned) for (const { text } of packed.rows) this.bytes += text.length;
    return packed;
  }
}
