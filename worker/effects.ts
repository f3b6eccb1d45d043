import { loadRun } from '@/domain/automation/runs/durable';
import type { Platform } from '@/domain/platform';
import type { StepOutcome, StepRequest } from '@/engine/flow/host';
import { Interrupted } from '@/engine/steps/deadline';
import { takeStep } from '@/engine/steps/take-step';
import { untilAborted } from '@/lib/abort';
import { FairQueue } from '@/lib/fair-queue';
import { OnFirstUse } from '@/lib/on-first-use';
import { Quota, type QuotaLimits } from '@/lib/quota';
import type { RunAddress } from '@/model/run';
import { type StepRef, stepName } from '@/model/step';

export interface EffectLimits {
  running: { each: number; shared: number; reserved: number };
  queued: QuotaLimits;
}

const EFFECT_LIMITS: EffectLimits = {
  running: { each: 500, shared: 1_900, reserved: 100 },
  queued: { each: 500, all: 2_000 },
};

const INTERRUPTIONS_CHANNEL = 'millrace_interruptions';

// A step that finds the queue full comes back after once to twice this, so that a flood does not come back all at once.
const DEFERRAL_MS = 5_000;

const ASK_AGAIN: StepOutcome = { state: 'waiting', until: 0 };

interface Effect {
  outcome: Promise<StepOutcome>;
  /** Takes it out of the queue, and does nothing once it has begun. */
  dequeue: AbortController;
  interruption: AbortController;
}

function keyOf({ runId }: RunAddress, step: StepRef): string {
  return `${runId} ${stepName(step)}`;
}

/** The steps with effects that are under way in this worker, or queued for a slot. A step's time counts from its slot. */
export class Effects {
  /** Resolves once `stop` has aborted and the last of them has ended. None that has begun is cut short. */
  readonly drained: Promise<void>;
  private readonly effects = new Map<string, Effect>();
  private readonly slots: FairQueue;
  private readonly queued: Quota;
  private readonly listening = new OnFirstUse(() =>
    this.platform.db.listen(INTERRUPTIONS_CHANNEL, (key) => this.abort(key)),
  );

  constructor(
    private readonly platform: Platform,
    private readonly stop: AbortSignal,
    readonly limits: EffectLimits = EFFECT_LIMITS,
  ) {
    this.slots = new FairQueue(limits.running);
    this.queued = new Quota(limits.queued);
    this.drained = this.drain();
  }

  listenForInterruptions(): Promise<void> {
    return this.listening.get();
  }

  /** If Temporal loses track of a step that is still under way here and asks again, it gets the same one. */
  take(run: RunAddress, request: StepRequest): Promise<StepOutcome> {
    const key = keyOf(run, request);
    const known = this.effects.get(key);
    if (known) return known.outcome;
    if (this.stop.aborted) return Promise.resolve(ASK_AGAIN);
    const controllers = { dequeue: new AbortController(), interruption: new AbortController() };
    const outcome = this.takeInSlot(run, request, controllers).finally(() => this.effects.delete(key));
    this.effects.set(key, { outcome, ...controllers });
    return outcome;
  }

  /** Reaches the step on whichever worker it is. If the notification is lost, the step's next heartbeat tells it. */
  async interrupt(run: RunAddress, step: StepRef): Promise<void> {
    const { db, log } = this.platform;
    const key = keyOf(run, step);
    if (this.effects.has(key)) return this.abort(key);
    await db
      .notify(INTERRUPTIONS_CHANNEL, key)
      .catch((error: unknown) => log.debug({ err: error, ...run }, 'Could not announce an interruption.'));
  }

  private abort(key: string): void {
    const effect = this.effects.get(key);
    effect?.dequeue.abort(new Interrupted());
    effect?.interruption.abort();
  }

  private async takeInSlot(
    run: RunAddress,
    request: StepRequest,
    { dequeue, interruption }: Omit<Effect, 'outcome'>,
  ): Promise<StepOutcome> {
    const { organizationId } = run;
    if (!this.slots.hasSlotFor(organizationId) && this.queued.shortage(organizationId, 1))
      return { state: 'waiting', until: Date.now() + Math.round(DEFERRAL_MS * (1 + Math.random())) };

    this.queued.take(organizationId, 1);
    using inQueue = new DisposableStack();
    inQueue.defer(() => this.queued.giveBack(organizationId, 1));
    try {
      return await this.slots.during(organizationId, dequeue.signal, async () => {
        inQueue.dispose();
        // Its result exists only here until it is stored, so it outwaits any outage, unless the worker must stop.
        const context = await loadRun(this.platform, run, () => !this.stop.aborted);
        return takeStep(context, request, interruption.signal);
      });
    } catch (error) {
      if (error instanceof Interrupted) return ASK_AGAIN;
      throw error;
    }
  }

  private async drain(): Promise<void> {
    await untilAborted(this.stop);
    for (const { dequeue } of this.effects.values()) dequeue.abort(new Interrupted());
    await Promise.allSettled(this.effects.values().map(({ outcome }) => outcome));
  }
}
