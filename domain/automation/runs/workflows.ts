import type { BaseContext } from '@/domain/kit/context';
import type { RunAddress } from '@/model/run';

/** What carries durable runs: Temporal. */
export interface RunWorkflows {
  /** Begins to drive a run, unless something is driving it. A `wake` cuts the time until `notBefore` short. */
  start(run: RunAddress, notBefore?: number): Promise<void>;
  /** Has the run look at what is stored for it, and drives it afresh if nothing is driving it. */
  wake(run: RunAddress): Promise<void>;
  /** Ends whatever drives the run, if anything does, and leaves the run to recovery. */
  abandon(run: RunAddress): Promise<void>;
  /** Why whatever drives the run may be getting nowhere, if it looks so just now. */
  signOfStall(run: RunAddress): Promise<string | undefined>;
  /** Why durable runs cannot be driven now, if they cannot. */
  unavailableReason(): Promise<string | undefined>;
}

export interface WorkflowContext extends BaseContext {
  workflows: RunWorkflows;
}
