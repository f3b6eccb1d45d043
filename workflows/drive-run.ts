import {
  ApplicationFailure,
  condition,
  continueAsNew,
  defineSignal,
  setHandler,
  TemporalFailure,
} from '@temporalio/workflow';
import { runPlan } from '@/engine/flow/run-plan';
import type { RunAddress } from '@/model/run';
import { local } from './activities';
import { WAKE_SIGNAL } from './contract';
import { TemporalHost } from './temporal-host';

// For a query that nobody asks, the SDK takes a stack trace at every promise, which is most of a workflow's work.
// V8 takes none without this limit. A fault's message still reaches the log.
Reflect.deleteProperty(Error, 'stackTraceLimit');

async function drive(run: RunAddress): Promise<'ended' | 'start afresh'> {
  // Signals that came with the start are delivered here, and opening the run answers them.
  let isWoken = false;
  setHandler(defineSignal(WAKE_SIGNAL), () => {
    isWoken = true;
  });
  isWoken = false;

  const opened = await local.openRun(run);
  if (!opened) return 'ended';
  const host = new TemporalHost(run, new Map(opened.finished));
  if (opened.cancelled) host.cancellation.cancel();

  let hasEnded = false;
  const ending = runPlan(opened.plan, host, host.cancellation);
  const noteEnd = (): void => {
    hasEnded = true;
  };
  ending.then(noteEnd, noteEnd);

  for (;;) {
    await condition(() => hasEnded || isWoken || host.shouldStartAfresh || host.shouldPause);
    if (hasEnded) break;
    if (host.shouldStartAfresh) return 'start afresh';
    if (isWoken) {
      isWoken = false;
      await host.lookAgain();
    } else if (host.shouldPause) {
      await host.pause();
    }
  }
  await local.finishRun(run, await ending);
  return 'ended';
}

/**
 * Drives one run to its end. It can be started afresh at any point, since the engine passes over stored
 * steps. That is how a long loop stays inside Temporal's history limit, and how any run is recovered.
 */
export async function driveRun(run: RunAddress): Promise<void> {
  const next = await drive(run).catch((error: unknown) => {
    // Any other kind of error would hang the workflow, where a failed one is started afresh by recovery.
    throw error instanceof TemporalFailure ? error : ApplicationFailure.fromError(error);
  });
  if (next === 'start afresh') await continueAsNew<typeof driveRun>(run);
}
