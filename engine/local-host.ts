import { nextTurn } from '@/lib/next-turn';
import { Cancellation } from './flow/cancellation';
import type { Host } from './flow/host';
import { runPlan } from './flow/run-plan';
import { Interrupted } from './steps/deadline';
import { closeOwner, saveLoopProgress } from './steps/owners';
import { type RunResult, readRunResult } from './steps/results';
import type { RunContext } from './steps/run-context';
import { takeStep } from './steps/take-step';

const MAX_TIMER_MS = 2 ** 31 - 1;

// Pure steps never wait for anything, so without a pause a long loop would keep other requests waiting.
// Most runs end within their first slice, and are spared it.
const FIRST_SLICE_MS = 5;
const SLICE_MS = 1;

function sleep(until: number, cancellation: Cancellation): Promise<void> {
  const { promise, resolve } = Promise.withResolvers<void>();
  const timer = setTimeout(resolve, Math.min(Math.max(until - Date.now(), 0), MAX_TIMER_MS));
  return cancellation.during(resolve, () => promise).finally(() => clearTimeout(timer));
}

/** The host that takes every step in this process. The inline host builds on it, and `millrace run` and previews use it as it is. */
export function localHost(run: RunContext, betweenSlices: () => Promise<void> = nextTurn): Host {
  let sliceEnd = performance.now() + FIRST_SLICE_MS;
  let pause: Promise<void> | undefined;

  function pauseIfBusy(): Promise<void> | undefined {
    if (performance.now() < sliceEnd) return undefined;
    pause ??= betweenSlices().then(() => {
      sliceEnd = performance.now() + SLICE_MS;
      pause = undefined;
    });
    return pause;
  }

  return {
    async runStep(request, node, cancellation) {
      await pauseIfBusy();
      if (node.effectTimeoutMs === undefined) return takeStep(run, request);
      const controller = new AbortController();
      try {
        return await cancellation.during(
          () => controller.abort(),
          () => takeStep(run, request, controller.signal),
        );
      } catch (error) {
        if (error instanceof Interrupted) return { state: 'waiting', until: 0 };
        throw error;
      }
    },
    closeStep: (step, ending) => closeOwner(run, step, ending),
    saveProgress: (step, progress, spentMs) => saveLoopProgress(run, step, progress, spentMs),
    sleep,
  };
}

export async function runLocally(
  run: RunContext,
  cancellation: Cancellation = new Cancellation(),
  host: Host = localHost(run),
): Promise<RunResult> {
  return readRunResult(run, await runPlan(run.process.plan, host, cancellation));
}
