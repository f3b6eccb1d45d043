import type { Platform } from '@/domain/platform';
import { finishRun, markRunning } from '@/domain/runs/durable';
import { SprintJournal } from '@/domain/runs/sprint-journal';
import type { CompiledProcess } from '@/engine/compile/compiled';
import type { Ending } from '@/engine/flow/host';
import { Sprint } from '@/engine/sprint';
import { readRunResult } from '@/engine/steps/results';
import type { RunContext } from '@/engine/steps/run-context';
import type { RunAddress } from '@/model/run';

/** Each holds one of the worker's workflow tasks, so calls that turn slow must not be able to hold them all. */
export const MOST_SPRINTS = 32;

const QUICK_RUN_MS = 500;
const SPRINT_MS = 1_000;

function isShort({ nodes }: CompiledProcess): boolean {
  return nodes
    .values()
    .every(({ definition }) => definition.nature !== 'pause' && definition.owns !== 'loop');
}

/**
 * An activity costs Temporal more than a quick call costs us. So when a version's last run was quick, its next takes
 * all its steps in the local activity that opens it. Each effect is stored before and after, as ever, and the workflow
 * takes over if the run turns out slow.
 */
export class Sprints {
  private readonly quick = new WeakSet<CompiledProcess>();
  private readonly underWay = new Map<string, Promise<unknown>>();

  constructor(private readonly platform: Platform) {}

  learn(process: CompiledProcess, { state, spentMs }: Ending): void {
    if (state === 'done' && spentMs < QUICK_RUN_MS && isShort(process)) this.quick.add(process);
  }

  suits(process: CompiledProcess): boolean {
    return this.quick.has(process) && this.underWay.size < MOST_SPRINTS;
  }

  /** Temporal may lose track of a sprint and open its run again, which must then wait for it. */
  async ended({ runId }: RunAddress): Promise<void> {
    await this.underWay.get(runId)?.catch(() => {});
  }

  run(address: RunAddress, context: RunContext): Promise<'finished' | 'gave way'> {
    const outcome = this.sprint(address, context).finally(() => this.underWay.delete(address.runId));
    this.underWay.set(address.runId, outcome);
    return outcome;
  }

  private async sprint(address: RunAddress, stored: RunContext): Promise<'finished' | 'gave way'> {
    const journal = new SprintJournal(this.platform, address, stored.process);
    const context = { ...stored, journal };
    const sprint = new Sprint(context);
    const overtime = setInterval(() => {
      this.quick.delete(context.process);
      sprint.giveWay();
      // No signal reaches a workflow while its local activity is under way.
      markRunning(this.platform, address).then(
        (state) => state?.cancelled && sprint.cancellation.cancel(),
        (error: unknown) => this.platform.log.debug({ err: error, ...address }, 'Could not look at a run.'),
      );
    }, SPRINT_MS);
    const ending = await sprint.ending;
    clearInterval(overtime);
    // The next host takes again what could not be stored, which had no effects.
    const isStored = await journal.commit().then(
      () => true,
      () => false,
    );
    if (!ending || !isStored) return 'gave way';
    await finishRun(this.platform, address, await readRunResult(context, ending));
    return 'finished';
  }
}
