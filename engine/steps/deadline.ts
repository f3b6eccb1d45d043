import { WorkClock } from '@/lib/work-clock';
import { StepError } from '@/model/errors';
import type { CompiledNode } from '../compile/graph/compiled';
import type { StepRequest } from '../flow/host';
import { RUN_TIMEOUT, TIMEOUT } from './failures';
import type { RunContext } from './run-context';

/** The host gave the step up, so nothing is known of how it would have ended and nothing is stored. */
export class Interrupted extends Error {}

/** The time that one attempt has: its node's timeout, or what is left of the run's if that is less. Queueing takes none of it. */
export class Deadline {
  private readonly clock = new WorkClock();
  private readonly controller = new AbortController();
  readonly signal = this.clock.attachTo(this.controller.signal);
  private readonly runTimeLeftMs: number;
  private readonly runTimeoutSeconds: number | undefined;

  constructor(
    run: RunContext,
    private readonly node: CompiledNode,
    { spentMs, cleaningUp }: StepRequest,
    private readonly interruption: AbortSignal | undefined,
  ) {
    this.runTimeoutSeconds = cleaningUp ? undefined : run.process.file.settings?.runTimeoutSeconds;
    this.runTimeLeftMs = (this.runTimeoutSeconds ?? Number.POSITIVE_INFINITY) * 1000 - spentMs;
  }

  get spentMs(): number {
    return this.clock.elapsedMs;
  }

  /** Ends on time even if the work ignores its signal. */
  async enforce<Result>(start: () => Result | Promise<Result>): Promise<Result> {
    if (this.interruption?.aborted) throw new Interrupted();
    if (this.runTimeLeftMs <= 0) throw this.timeout();
    const work = start();
    // A pause only reads and writes our own store, and a slow store is no fault of the step's.
    if (!(work instanceof Promise) || this.node.definition.nature === 'pause') return work;

    const stopped = Promise.withResolvers<never>();
    const stop = (reason: Error): void => {
      stopped.reject(reason);
      this.controller.abort(reason);
    };
    const interrupt = (): void => stop(new Interrupted());
    const limitMs = Math.min(this.node.policy.timeoutMs, this.runTimeLeftMs);
    using _alarm = this.clock.setAlarm(limitMs, () => stop(this.timeout()));
    this.interruption?.addEventListener('abort', interrupt);
    try {
      return await Promise.race([stopped.promise, work]);
    } finally {
      this.interruption?.removeEventListener('abort', interrupt);
    }
  }

  private timeout(): StepError {
    const { timeoutMs } = this.node.policy;
    return this.runTimeLeftMs < timeoutMs
      ? new StepError(RUN_TIMEOUT, `The run timed out: its steps took more than ${this.runTimeoutSeconds} s.`)
      : new StepError(TIMEOUT, `The step timed out after ${timeoutMs / 1000} s.`);
  }
}
