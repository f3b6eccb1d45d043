import type { Ending, OwnerEnding, Settled, StepOutcome, StepRequest } from '@/engine/flow/host';
import type { Plan } from '@/engine/flow/plan';
import type { RunAddress } from '@/model/run';
import type { LoopProgress, StepRef } from '@/model/step';

export const WORKFLOW_TYPE = 'driveRun';
export const WAKE_SIGNAL = 'nudge';

/** Heartbeats only show that the worker lives. A cancellation does not wait for one. */
export const EFFECT_HEARTBEAT_MS = 10_000;

interface Pause {
  until: number;
  /** How many steps are waiting. */
  waits: number;
  /** Whether the workflow knows of a cancellation. */
  cancelled: boolean;
}

/** The short work that a workflow has done in local activities. */
export interface LocalWork {
  /** Marks the run as running, and tells whether it should be cancelled. */
  resumeRun(run: RunAddress): Promise<boolean>;
  pauseRun(run: RunAddress, pause: Pause): Promise<void>;
  takeStep(run: RunAddress, request: StepRequest): Promise<StepOutcome>;
  /** Cuts short an effect in flight, on whichever worker it is. */
  interruptStep(run: RunAddress, step: StepRef): Promise<void>;
  closeStep(run: RunAddress, step: StepRef, ending: OwnerEnding): Promise<Settled>;
  saveProgress(run: RunAddress, step: StepRef, progress: LoopProgress, spentMs: number): Promise<void>;
}

export interface LocalCall {
  key: string;
  method: keyof LocalWork;
  /** Those after the run. */
  args: unknown[];
}

export interface OpenedRun {
  plan: Plan;
  cancelled: boolean;
  /** The finished steps outside loops, which spares a call for each. An earlier release's history has none. */
  finished?: [node: string, outcome: Settled][];
}

/** What the worker does for the workflow. Arguments and results are kept in Temporal, so none holds users' data. */
export interface Activities {
  /** Null if the run has finished or is gone. */
  openRun(run: RunAddress): Promise<OpenedRun | null>;
  callTogether(run: RunAddress, calls: LocalCall[]): Promise<[key: string, result: unknown][]>;
  takeEffectStep(run: RunAddress, request: StepRequest): Promise<StepOutcome>;
  finishRun(run: RunAddress, ending: Ending): Promise<void>;
}
