import { Cancellation } from './flow/cancellation';
import type { Ending, Host } from './flow/host';
import { runPlan } from './flow/run-plan';
import { localHost } from './local-host';
import type { RunContext } from './steps/run-context';

/**
 * Takes a run's steps in this process until the run ends, waits, or is asked to give way. It gives way only at a
 * moment when no step is in flight, so another host can go on from the journal and repeat nothing.
 */
export class Sprint {
  readonly cancellation = new Cancellation();
  /** Undefined if it gave way. */
  readonly ending: Promise<Ending | undefined>;
  private readonly outcome = Promise.withResolvers<Ending | undefined>();
  private inFlight = 0;
  private shouldGiveWay = false;
  private isOver = false;

  constructor(run: RunContext) {
    const local = localHost(run);
    const host: Host = {
      runStep: (...args) => this.track(() => local.runStep(...args)),
      closeStep: (...args) => this.track(() => local.closeStep(...args)),
      saveProgress: (...args) => this.track(() => local.saveProgress(...args)),
      sleep: (...args) => {
        const slept = local.sleep(...args);
        this.giveWay();
        return slept;
      },
    };
    this.ending = this.outcome.promise;
    // The next host meets the same fault if it lasts, and knows how to retry it.
    runPlan(run.process.plan, host, this.cancellation).then(this.outcome.resolve, () => this.giveWay());
  }

  giveWay(): void {
    this.shouldGiveWay = true;
    if (this.inFlight > 0 || this.isOver) return;
    this.isOver = true;
    this.outcome.resolve(undefined);
    // Only to clear the timers of sleeping branches, which can store nothing any more.
    this.cancellation.cancel();
  }

  private async track<Result>(call: () => Promise<Result>): Promise<Result> {
    if (this.isOver) return new Promise(() => {});
    this.inFlight += 1;
    try {
      return await call();
    } finally {
      this.inFlight -= 1;
      if (this.shouldGiveWay) this.giveWay();
    }
  }
}
