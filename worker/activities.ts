import { Context } from '@temporalio/activity';
import type { Platform } from '@/domain/platform';
import { finishRun, loadRun, markRunning, markWaiting } from '@/domain/runs/durable';
import type { StepOutcome, StepRequest } from '@/engine/flow/host';
import { Interrupted } from '@/engine/steps/deadline';
import { closeOwner, saveLoopProgress } from '@/engine/steps/owners';
import { readRunResult } from '@/engine/steps/results';
import { takeStep } from '@/engine/steps/take-step';
import type { RunAddress } from '@/model/run';
import { stepName } from '@/model/step';
import type { Activities, LocalWork } from '@/workflows/contract';

// A cancellation reaches an activity only in the answer to a heartbeat.
export const ACTIVITY_HEARTBEAT_MS = 1_000;

interface Effect {
  outcome: Promise<StepOutcome>;
  controller: AbortController;
}

function createLocalWork(platform: Platform): LocalWork {
  return {
    resumeRun: async (run) => (await markRunning(platform, run))?.cancelled ?? true,
    pauseRun: (run, pause) => markWaiting(platform, run, pause),
    takeStep: async (run, request) => takeStep(await loadRun(platform, run), request),
    closeStep: async (run, step, ending) => closeOwner(await loadRun(platform, run), step, ending),
    saveProgress: async (run, step, progress, spentMs) =>
      saveLoopProgress(await loadRun(platform, run), step, progress, spentMs),
  };
}

export function createActivities(platform: Platform): Activities {
  const localWork = createLocalWork(platform);
  const effects = new Map<string, Effect>();

  /** If Temporal loses track of a step that is still under way here and asks again, it gets the same one. */
  function effectFor(run: RunAddress, request: StepRequest): Effect {
    const key = `${run.runId} ${stepName(request)}`;
    let effect = effects.get(key);
    if (!effect) {
      const controller = new AbortController();
      const outcome = loadRun(platform, run)
        .then((context) => takeStep(context, request, controller.signal))
        .finally(() => effects.delete(key));
      effect = { outcome, controller };
      effects.set(key, effect);
    }
    return effect;
  }

  return {
    async openRun(run) {
      const state = await markRunning(platform, run);
      return state ? { ...state, plan: (await loadRun(platform, run)).process.plan } : null;
    },

    async finishRun(run, ending) {
      const context = await loadRun(platform, run);
      await finishRun(platform, run, await readRunResult(context, ending));
    },

    async callTogether(run, calls) {
      const results = calls.map(
        async ({ key, method, args }): Promise<[string, unknown]> => [
          key,
          await Reflect.apply(localWork[method], undefined, [run, ...args]),
        ],
      );
      // A retry repeats them all, and must not overlap any that is still under way.
      await Promise.allSettled(results);
      return Promise.all(results);
    },

    async takeEffectStep(run, request) {
      const activity = Context.current();
      const { outcome, controller } = effectFor(run, request);
      const heartbeat = setInterval(() => activity.heartbeat(), ACTIVITY_HEARTBEAT_MS);
      // Temporal also cancels when it has lost the activity or we are stopping. The call is better finished then.
      activity.cancellationSignal.addEventListener('abort', () => {
        if (activity.cancellationDetails?.cancelRequested) controller.abort();
      });
      try {
        return await outcome;
      } catch (error) {
        if (error instanceof Interrupted) return { state: 'waiting', until: 0 };
        throw error;
      } finally {
        clearInterval(heartbeat);
      }
    },
  };
}
