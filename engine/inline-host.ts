import { nextTurn } from '@/lib/next-turn';
import type { CompiledNode, CompiledProcess } from './compile/graph/compiled';
import { Cancellation } from './flow/cancellation';
import type { Ending, Host, StepRequest } from './flow/host';
import { runPlan } from './flow/run-plan';

/** When a durable run leaves for Temporal. An express run has none of this, and stays. */
export interface InlineLimits {
  isOutOfTime(): boolean;
  isOutOfRoom(): boolean;
}

/** Every branch that has not ended sleeps, so there is nothing to do before `until`. */
export interface Asleep {
  until: number;
  waits: number;
}

function needsTemporal({ definition, disabled }: CompiledNode): boolean {
  const waitsForOthers = definition.nature === 'pause' && !definition.onlySleeps;
  return !disabled && (waitsForOthers || definition.heavy === true);
}

function mayNeedTemporal(node: CompiledNode): boolean {
  const { definition, policy } = node;
  const mayRetry = definition.nature === 'effect' && (policy.retryOnFailure || policy.retryOnTimeout);
  return mayRetry || definition.owns === 'loop' || definition.nature === 'pause' || needsTemporal(node);
}

const PARK = Symbol('park');

/**
 * Takes a run's steps in this process until it ends or must be handed off. A branch that cannot go on here is parked
 * for good. The hand-off comes once no step is in flight, so the next host goes on from the journal and repeats nothing.
 */
export class InlineHost {
  readonly cancellation = new Cancellation();
  /** The first error of our own parts, which is a reason to hand off. */
  fault: unknown;
  /** Set at a hand-off. */
  asleep: Asleep | undefined;
  private readonly outcome = Promise.withResolvers<Ending | undefined>();
  private mayPark: boolean | undefined;
  private inFlight = 0;
  private parked = 0;
  private readonly wakeTimes: number[] = [];
  private isLeaving = false;
  private isOver = false;

  constructor(
    private readonly process: CompiledProcess,
    private readonly local: Host,
    private readonly limits: InlineLimits | undefined,
  ) {}

  /** Gives undefined if the run must be handed off. */
  run(): Promise<Ending | undefined> {
    const { local } = this;
    const host: Host = {
      runStep: (request, node, cancellation) =>
        this.track(() => this.unlessParked(request, () => local.runStep(request, node, cancellation))),
      closeStep: (...args) => this.track(() => local.closeStep(...args)),
      saveProgress: (...args) => this.track(() => local.saveProgress(...args)),
      sleep: (until, cancellation) => {
        if (!this.limits || until === 0 || cancellation.requested) return local.sleep(until, cancellation);
        this.wakeTimes.push(until);
        return this.park();
      },
    };
    runPlan(this.process.plan, host, this.cancellation).then(this.outcome.resolve, (fault) =>
      this.leave(fault),
    );
    return this.outcome.promise;
  }

  /** Lets the steps in flight end, and begins no other. */
  leave(fault?: unknown): void {
    this.fault ??= fault;
    this.isLeaving = true;
    void this.park();
  }

  private unlessParked<Result>(
    request: StepRequest,
    take: () => Promise<Result>,
  ): Promise<Result | typeof PARK> {
    const { limits } = this;
    if (!limits || request.cancelled) return take();
    return this.mustPark(request, limits).then<Result | typeof PARK>((must) => (must ? PARK : take()));
  }

  private async mustPark(request: StepRequest, limits: InlineLimits): Promise<boolean> {
    const node = this.process.nodes.get(request.node) as CompiledNode;
    if (needsTemporal(node) || limits.isOutOfRoom()) return true;
    if (node.definition.nature === 'effect' && !node.disabled) return this.mustParkEffect(limits);
    // Outside a loop, the few steps that are left take less time than a hand-off would.
    return request.path.length > 0 && limits.isOutOfTime();
  }

  /** A parked branch waits for all calls in flight, so none may be in flight beside a branch that could be parked. */
  private async mustParkEffect(limits: InlineLimits): Promise<boolean> {
    this.mayPark ??= this.process.nodes.values().some(mayNeedTemporal);
    if (!this.mayPark) return this.parked > 0 || (this.inFlight === 1 && limits.isOutOfTime());
    await nextTurn();
    return this.parked > 0 || this.inFlight > 1 || limits.isOutOfTime();
  }

  private async track<Result>(call: () => Promise<Result | typeof PARK>): Promise<Result> {
    if (this.isLeaving) return this.park();
    this.inFlight += 1;
    let result: Result | typeof PARK = PARK;
    try {
      result = await call();
    } catch (fault) {
      this.leave(fault);
    }
    this.inFlight -= 1;
    if (result === PARK) return this.park();
    if (this.parked > 0) void this.handOffOnceIdle();
    return result;
  }

  private park(): Promise<never> {
    this.parked += 1;
    void this.handOffOnceIdle();
    return new Promise(() => {});
  }

  private async handOffOnceIdle(): Promise<void> {
    await nextTurn();
    if (this.inFlight > 0 || this.isOver) return;
    this.isOver = true;
    this.isLeaving = true;
    const { wakeTimes } = this;
    if (this.parked === wakeTimes.length)
      this.asleep = { until: wakeTimes.reduce((a, b) => Math.min(a, b)), waits: wakeTimes.length };
    this.outcome.resolve(undefined);
    // Only to clear the timers of sleeping branches, which can take no step any more.
    this.cancellation.cancel();
  }
}
