import { ApplicationFailure, Context } from '@temporalio/activity';
import { finishRun, loadRun, markRunning, markWaiting } from '@/domain/automation/runs/durable';
import type { StoredJournal } from '@/domain/automation/runs/stored-journal';
import { endIfUnrunnable } from '@/domain/automation/workers/unrunnable';
import type { Platform } from '@/domain/platform';
import type { CompiledProcess } from '@/engine/compile/graph/compiled';
import { settledOf } from '@/engine/steps/outcomes';
import { closeOwner, saveLoopProgress } from '@/engine/steps/owners';
import { readRunResult } from '@/engine/steps/results';
import { takeStep } from '@/engine/steps/take-step';
import { isFinished } from '@/model/run';
import { type Activities, EFFECT_HEARTBEAT_MS, type LocalWork, type OpenedRun } from '@/workflows/contract';
import type { Effects } from './effects';

async function readFinishedSteps(
  process: CompiledProcess,
  journal: StoredJournal,
): Promise<OpenedRun['finished']> {
  const outsideLoops = process.nodes.values().filter(({ loops }) => loops.length === 0);
  const found = await journal.readBare([...outsideLoops.map(({ id }) => ({ node: id, path: [] }))]);
  return found.flatMap((each) =>
    each && isFinished(each.record.status) ? [[each.record.node, settledOf(each.record)]] : [],
  );
}

function createLocalWork(platform: Platform, effects: Effects): LocalWork {
  return {
    resumeRun: async (run) => (await markRunning(platform, run))?.cancelled ?? true,
    pauseRun: (run, pause) => markWaiting(platform, run, pause),
    takeStep: async (run, request) => takeStep(await loadRun(platform, run), request),
    interruptStep: (run, step) => effects.interrupt(run, step),
    closeStep: async (run, step, ending) => closeOwner(await loadRun(platform, run), step, ending),
    saveProgress: async (run, step, progress, spentMs) =>
      saveLoopProgress(await loadRun(platform, run), step, progress, spentMs),
  };
}

export function createActivities(platform: Platform, effects: Effects): Activities {
  const localWork = createLocalWork(platform, effects);

  return {
    async openRun(run) {
      const state = await markRunning(platform, run);
      if (!state || (await endIfUnrunnable(platform, run))) return null;
      const { process, journal } = await loadRun(platform, run);
      return { ...state, plan: process.plan, finished: await readFinishedSteps(process, journal) };
    },

    async finishRun(run, ending) {
      const context = await loadRun(platform, run);
      await finishRun(platform, run, await readRunResult(context, ending));
    },

    async callTogether(run, calls) {
      if (await endIfUnrunnable(platform, run))
        throw ApplicationFailure.nonRetryable('The run has been ended.');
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

    takeEffectStep(run, request) {
      const activity = Context.current();
      const heartbeat = setInterval(() => activity.heartbeat(), EFFECT_HEARTBEAT_MS);
      // Temporal also cancels when it has lost the activity or we are stopping. The call is better finished then.
      activity.cancellationSignal.addEventListener('abort', () => {
        if (activity.cancellationDetails?.cancelRequested) void effects.interrupt(run, request);
      });
      return effects.take(run, request).finally(() => clearInterval(heartbeat));
    },
  };
}
