import type { Platform } from '@/domain/platform';
import { recoverRuns } from '@/domain/runs/recovery';
import { type Chore, repeat } from './repeat';
import { type WorkerSettings, workForTemporal } from './temporal-worker';

/** The worker role. Without Temporal's settings it does only what needs no Temporal. Ends once `signal` aborts. */
export async function runWorker(
  platform: Platform,
  temporal: WorkerSettings | undefined,
  signal: AbortSignal,
): Promise<void> {
  const chores: Chore[] = [{ name: 'recover runs', pauseMs: 1_000, run: () => recoverRuns(platform) }];
  if (temporal)
    chores.push({
      name: 'work for Temporal',
      pauseMs: 250,
      run: () => workForTemporal(platform, temporal, signal),
    });
  await Promise.all(chores.map((chore) => repeat(chore, platform.log, signal)));
}
