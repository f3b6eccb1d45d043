import type { StepRef } from '@/model/step';
import type { Cancellation } from './cancellation';
import type { Ending, Host } from './host';
import type { PlanBody } from './plan';

/** What all the branches of one run share. */
interface RunState {
  host: Host;
  stepsTaken: number;
  /** Settles when the latest exclusive step has ended. */
  lastExclusiveStep: Promise<unknown>;
}

/** Where in a run a node or body stands. */
export interface Position {
  run: RunState;
  path: number[];
  cause: StepRef | null;
  spentMs: number;
  cancellation: Cancellation;
  cleaningUp: boolean;
}

/** A node that owns bodies, as the code for its kind sees it. */
export interface Owner {
  id: string;
  bodies: PlanBody[];
  concurrency: number;
  position: Position;
  runBody(body: PlanBody, changes: Partial<Position>): Promise<Ending>;
}
