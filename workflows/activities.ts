import {
  ActivityCancellationType,
  proxyActivities,
  proxyLocalActivities,
  type RetryPolicy,
} from '@temporalio/workflow';
import { type Activities, EFFECT_HEARTBEAT_MS } from './contract';

// These retries are for faults of our own, such as a worker's death; a node's retries are the engine's.
// When they run out the workflow fails, and recovery starts it afresh.
const retry: RetryPolicy = { maximumAttempts: 12, initialInterval: '200ms', maximumInterval: '10s' };

// Room for loading a step's input, and for storing its result through a database outage.
const STORING_ALLOWANCE_MS = 90_000;
const MAX_STEP_MS = 600_000;
// A step keeps its own time, and heartbeats tell of a worker's death, so Temporal must not give up on one that queues.
const QUEUEING_ALLOWANCE_MS = 6 * 3_600_000;

/** Local activities share a workflow task, so a row of pure steps costs no round trip to Temporal. */
export const local = proxyLocalActivities<Omit<Activities, 'takeEffectStep'>>({
  startToCloseTimeout: MAX_STEP_MS + STORING_ALLOWANCE_MS,
  retry,
});

export function effectActivity(timeoutMs: number): Activities['takeEffectStep'] {
  return proxyActivities<Activities>({
    startToCloseTimeout: QUEUEING_ALLOWANCE_MS + timeoutMs + STORING_ALLOWANCE_MS,
    // How long a dead worker's step waits before another takes it.
    heartbeatTimeout: 3 * EFFECT_HEARTBEAT_MS,
    // So that `finally` does not begin while a cancelled call is still under way.
    cancellationType: ActivityCancellationType.WAIT_CANCELLATION_COMPLETED,
    retry,
  }).takeEffectStep;
}
