import { performance } from 'node:perf_hooks';
import { setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

// Temporal's worker holds a spare copy of the workflow for its first ten seconds.
const STARTING_MS = 10_000;
const WATCHING_MS = 2_000;
const MOST_UTILIZATION_AT_REST = 0.25;

/**
 * Loading the code leaves much garbage in each process, which V8 keeps for minutes if it stays idle. Collecting it all
 * stops the process for a moment and drops its optimized code, so a busy one is left alone.
 */
export async function shedMemoryOnceStarted(): Promise<void> {
  await setTimeout(STARTING_MS, undefined, { ref: false });
  const before = performance.eventLoopUtilization();
  await setTimeout(WATCHING_MS, undefined, { ref: false });
  if (performance.eventLoopUtilization(before).utilization > MOST_UTILIZATION_AT_REST) return;
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')({ type: 'major', flavor: 'last-resort' });
}
