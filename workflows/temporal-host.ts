import { CancellationScope, condition, isCancellation } from '@temporalio/workflow';
import { Cancellation } from '@/engine/flow/cancellation';
import type { Host, OwnerEnding, Settled, StepOutcome, StepRequest } from '@/engine/flow/host';
import type { PlanNode } from '@/engine/flow/plan';
import type { RunAddress } from '@/model/run';
import { type LoopProgress, type StepRef, stepName } from '@/model/step';
import { effectActivity } from './activities';
import { LocalCalls } from './local-calls';

// Temporal allows 2,000 pending activities, and nested concurrent loops could ask for more.
const MAX_CALLS_IN_FLIGHT = 200;

// A call adds at most six events to a history, whose limit is 51,200.
const CALLS_BEFORE_FRESH_START = 1_500;
const SIGNALS_BEFORE_FRESH_START = 500;
// A full worker puts effects off, which lengthens the history though no loop gets further.
const DEFERRALS_BEFORE_FRESH_START = 1_000;

// Each wake signal has every waiting step asked again. This is more than finding its way back can take a workflow.
const CALLS_BEFORE_FRESH_START_AT_A_SIGNAL = 7_500;

const MIN_TIMER_MS = 10;
const ASK_AGAIN: StepOutcome = { state: 'waiting', until: 0 };

/** Runs the engine's steps as activities, and its waits as timers. */
export class TemporalHost implements Host {
  readonly cancellation = new Cancellation();
  private readonly sleepers = new Set<{ until: number }>();
  private readonly queued: (() => void)[] = [];
  private inFlight = 0;
  private calls = 0;
  private signals = 0;
  private deferrals = 0;
  private isPaused = false;
  private isDraining = false;
  /** Changes of the run's status are made one after another, so that the last one stands. */
  private statusChange: Promise<void> = Promise.resolve();

  private readonly local: LocalCalls;

  constructor(
    private readonly run: RunAddress,
    private readonly finished: ReadonlyMap<string, Settled>,
  ) {
    this.local = new LocalCalls(run);
  }

  /** Every branch is waiting, and the run is not yet marked so. */
  get shouldPause(): boolean {
    return this.inFlight === 0 && this.sleepers.size > 0 && !this.isPaused;
  }

  /** The history is long, and all that was in flight is stored. */
  get shouldStartAfresh(): boolean {
    return this.isDraining && this.inFlight === 0;
  }

  pause(): Promise<void> {
    this.isPaused = true;
    const until = [...this.sleepers].reduce(
      (soonest, sleeper) => Math.min(soonest, sleeper.until),
      Number.MAX_SAFE_INTEGER,
    );
    const pause = { until, waits: this.sleepers.size, cancelled: this.cancellation.requested };
    return this.changeStatus(() => this.local.call('pauseRun', '', pause));
  }

  /** Something may have been stored for the run: a cancellation, or the end of a wait. */
  async lookAgain(): Promise<void> {
    await this.resume();
    this.signals += 1;
    this.isDraining ||=
      this.signals >= SIGNALS_BEFORE_FRESH_START || this.calls >= CALLS_BEFORE_FRESH_START_AT_A_SIGNAL;
  }

  runStep(
    given: StepRequest,
    { effectTimeoutMs }: PlanNode,
    cancellation: Cancellation,
  ): Promise<StepOutcome> {
    const known = this.finished.get(stepName(given));
    if (known) return Promise.resolve(known);
    return this.call(async () => {
      const request = { ...given, cancelled: cancellation.requested };
      const signalsBefore = this.signals;
      const outcome = await (effectTimeoutMs === undefined || request.cancelled
        ? this.local.call('takeStep', stepName(request), request)
        : this.runEffect(request, effectTimeoutMs, cancellation));
      // What the wake signal was about may have been stored just after this step was read.
      return outcome.state === 'waiting' && this.signals !== signalsBefore ? ASK_AGAIN : outcome;
    });
  }

  closeStep(step: StepRef, ending: OwnerEnding): Promise<Settled> {
    return this.call(() => this.local.call('closeStep', stepName(step), step, ending));
  }

  async saveProgress(step: StepRef, progress: LoopProgress, spentMs: number): Promise<void> {
    await this.call(() => this.local.call('saveProgress', stepName(step), step, progress, spentMs));
    // Only just after a save, so that each fresh start is further on than the one before.
    this.isDraining ||= this.calls >= CALLS_BEFORE_FRESH_START;
  }

  async sleep(until: number, cancellation: Cancellation): Promise<void> {
    if (until === 0 || cancellation.requested) return;
    const sleeper = { until };
    const signalsBefore = this.signals;
    this.sleepers.add(sleeper);
    await condition(
      () => cancellation.requested || this.signals !== signalsBefore,
      Math.max(until - Date.now(), MIN_TIMER_MS),
    );
    this.sleepers.delete(sleeper);
  }

  private async runEffect(
    request: StepRequest,
    timeoutMs: number,
    cancellation: Cancellation,
  ): Promise<StepOutcome> {
    const scope = new CancellationScope();
    let interrupting: Promise<void> | undefined;
    const interrupt = (): void => {
      scope.cancel();
      // Temporal would tell the activity only at its next heartbeat, which is also what makes good a failure of this.
      interrupting = this.local.call('interruptStep', stepName(request), request).catch(() => {});
    };
    try {
      const outcome = await cancellation.during(interrupt, () =>
        scope.run(() => effectActivity(timeoutMs)(this.run, request)),
      );
      if (outcome.state === 'waiting') this.deferrals += 1;
      this.isDraining ||= this.deferrals >= DEFERRALS_BEFORE_FRESH_START;
      return outcome;
    } catch (error) {
      if (isCancellation(error) && cancellation.requested) return ASK_AGAIN;
      throw error;
    } finally {
      if (interrupting) await interrupting;
    }
  }

  private async call<Result>(activity: () => Promise<Result>): Promise<Result> {
    while (this.isDraining || this.inFlight >= MAX_CALLS_IN_FLIGHT)
      await new Promise<void>((admit) => this.queued.push(admit));
    this.inFlight += 1;
    this.calls += 1;
    try {
      await (this.isPaused ? this.resume() : this.statusChange);
      return await activity();
    } finally {
      this.inFlight -= 1;
      this.queued.shift()?.();
    }
  }

  private resume(): Promise<void> {
    this.isPaused = false;
    return this.changeStatus(async () => {
      if (await this.local.call('resumeRun', '')) this.cancellation.cancel();
    });
  }

  private changeStatus(change: () => Promise<void>): Promise<void> {
    this.statusChange = this.statusChange.then(change);
    return this.statusChange;
  }
}
