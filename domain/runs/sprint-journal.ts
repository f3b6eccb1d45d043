import type { CompiledProcess } from '@/engine/compile/compiled';
import { type Answer, isFinished, type Payload, type RunAddress } from '@/model/run';
import { type StepRecord, type StepRef, stepName } from '@/model/step';
import type { Platform } from '../platform';
import { type NewStepRow, toStepRow } from './step-rows';
import { StoredJournal } from './stored-journal';

// Bounds the one statement that stores them, as a process has at most 500 nodes.
const LONGEST_OUTPUT_KEPT_BACK = 16_000;

/**
 * For a run that has no stored steps and only one host, so that nothing need be read. A step with no effects is kept
 * back, and committed with the next one that acts or answers. Until then nobody can tell that it was taken.
 */
export class SprintJournal extends StoredJournal {
  private readonly records = new Map<string, StepRecord>();
  private readonly keptBack: NewStepRow[] = [];
  private answer: Answer | null = null;
  /** Commits follow one another, and none follows a failed one. So no step is stored ahead of those that it has read. */
  private commits: Promise<void> = Promise.resolve();

  constructor(
    platform: Platform,
    run: RunAddress,
    private readonly process: CompiledProcess,
  ) {
    super(platform, run);
  }

  override async read(step: StepRef): Promise<StepRecord | undefined> {
    return this.records.get(stepName(step));
  }

  override async readMany(steps: StepRef[]): Promise<(StepRecord | undefined)[]> {
    return steps.map((step) => this.records.get(stepName(step)));
  }

  override async readAnswer(): Promise<Answer | null> {
    return this.answer;
  }

  override async write(record: StepRecord, held?: Payload): Promise<StepRecord> {
    const known = this.records.get(stepName(record));
    if (known && isFinished(known.status)) return known;
    const row = toStepRow(this.run, record, held);
    this.keptBack.push(row);
    if (!this.canWait(record, row)) await this.commit(record);
    this.records.set(stepName(record), record);
    this.answer ??= record.answer;
    return record;
  }

  /** Stores all that is kept back. Call it before the run ends, or passes to another host. */
  commit(last?: StepRecord): Promise<void> {
    const rows = this.keptBack.splice(0);
    this.commits = this.commits.then(async () => {
      if (rows.length > 0 && !(await this.store(rows, last)))
        throw new Error('A step of this run was stored already.');
    });
    return this.commits;
  }

  private canWait({ node, status, answer, assigns }: StepRecord, { output }: NewStepRow): boolean {
    const isEffect = this.process.nodes.get(node)?.definition.nature === 'effect';
    const isSmall = (output?.length ?? 0) <= LONGEST_OUTPUT_KEPT_BACK;
    return isFinished(status) && !isEffect && !answer && !assigns && isSmall;
  }
}
