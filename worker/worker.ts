import { admitAllRuns } from '@/domain/automation/workers/admission';
import { MailPoller } from '@/domain/automation/workers/mail-poller';
import { Recovery } from '@/domain/automation/workers/recovery';
import { applyRetention } from '@/domain/automation/workers/retention';
import { countRuns } from '@/domain/automation/workers/statistics';
import { stopDueJobs } from '@/domain/floor/periodic-jobs';
import { retireBridges } from '@/domain/floor/transport/leases';
import type { Platform } from '@/domain/platform';
import { Effects } from './effects';
import { type PeriodicJob, repeat } from './periodic-job';
import { type WorkerSettings, workForTemporal } from './temporal-worker';
import { triggerJobs } from './trigger-jobs';

/**
 * The worker role. Without Temporal's settings it does only what needs no Temporal. Ends once `signal` has aborted
 * and its effects in flight have ended.
 */
export async function runWorker(
  platform: Platform,
  temporal: WorkerSettings | undefined,
  signal: AbortSignal,
  effects: Effects = new Effects(platform, signal),
): Promise<void> {
  const mail = new MailPoller(platform, signal);
  const recovery = new Recovery(platform);
  const periodicJobs: PeriodicJob[] = [
    { name: 'recover runs', pauseMs: 1_000, run: () => recovery.recoverRuns() },
    { name: 'admit held runs', pauseMs: 1_000, run: () => admitAllRuns(platform) },
    { name: 'stop due jobs', pauseMs: 1_000, run: () => stopDueJobs(platform) },
    { name: 'poll mailboxes', pauseMs: 500, run: () => mail.beginDue() },
    { name: 'retire dead bridges', pauseMs: 5_000, run: async () => void (await retireBridges(platform)) },
    { name: 'count ended runs', pauseMs: 2_000, run: () => countRuns(platform, signal) },
    { name: 'apply retention', pauseMs: 15_000, run: () => applyRetention(platform, signal) },
    ...triggerJobs(platform),
  ];
  if (temporal)
    periodicJobs.push({
      name: 'work for Temporal',
      pauseMs: 250,
      run: () => workForTemporal(platform, effects, temporal, signal),
    });
  await Promise.all(periodicJobs.map((job) => repeat(job, platform.log, signal)));
  await Promise.all([mail.ended(), effects.drained]);
}
