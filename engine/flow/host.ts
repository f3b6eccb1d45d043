import type { LoopProgress, Source, StepRef } from '@/model/step';
import type { Cancellation } from './cancellation';
import type { PlanNode } from './plan';

export interface StepRequest extends StepRef {
  sources: Source[];
  cause: StepRef | null;
  spentMs: number;
  /** Report what is stored, but begin nothing. */
  cancelled: boolean;
  /** It is part of a `finally` body, which runs even when the run is out of time. */
  cleaningUp: boolean;
}

/** How a body, a node or a whole run ended. */
export type Ending =
  | { state: 'done'; spentMs: number }
  /** No `try` or `onError` can handle a fatal failure. */
  | { state: 'failed'; step: StepRef; fatal: boolean; spentMs: number }
  | { state: 'cancelled'; spentMs: number };

type Delivered = { state: 'done'; ports: string[]; spentMs: number };
export type Settled = Delivered | Exclude<Ending, { state: 'done' }>;
export type Opened = { state: 'open'; progress: LoopProgress | null; spentMs: number };
export type StepOutcome = Settled | Opened | { state: 'waiting'; until: number };

export interface OwnerEnding {
  ending: Ending;
  /** A `try` whose result is that of its catch body. */
  caught?: boolean;
}

/**
 * What the engine needs in order to run a graph. It deals in references and states, never in data. Every
 * call is safe to repeat, which is how a run that is started afresh finds its way back to where it was.
 */
export interface Host {
  /** Takes a step as far as it can go now. If `cancellation` interrupts it, it may report `waiting`. */
  runStep(request: StepRequest, node: PlanNode, cancellation: Cancellation): Promise<StepOutcome>;
  /** Ends the step of a node that owns bodies. */
  closeStep(step: StepRef, ending: OwnerEnding): Promise<Settled>;
  saveProgress(step: StepRef, progress: LoopProgress, spentMs: number): Promise<void>;
  /** Must return on cancellation, and may return early for any other reason. */
  sleep(until: number, cancellation: Cancellation): Promise<void>;
}
