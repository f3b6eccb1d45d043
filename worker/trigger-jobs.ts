import { recordPoll } from '@/domain/access/installation/heartbeats';
import { POLL_RECORD_MS } from '@/domain/automation/triggers/health';
import { reportFailures } from '@/domain/automation/workers/failures';
import { fireDueSchedules } from '@/domain/automation/workers/schedules';
import { forgetMinorTransitions, forgetOldTraffic, forgetOldWindows } from '@/domain/floor/periodic-jobs';
import type { Platform } from '@/domain/platform';
import { sweepFiles } from '@/domain/resources/files/sweep';
import { failureTrigger } from '@/nodes/core/triggers/failure';
import { scheduleTrigger } from '@/nodes/core/triggers/schedule';
import type { PeriodicJob } from './periodic-job';

/** Only a poll that ends well is recorded, so one that hangs or keeps failing shows as overdue. */
function polling(
  platform: Platform,
  type: string,
  poll: (platform: Platform) => Promise<void>,
): PeriodicJob['run'] {
  let recordedAt = 0;
  return async () => {
    await poll(platform);
    if (Date.now() - recordedAt < POLL_RECORD_MS) return;
    await recordPoll(platform, type);
    recordedAt = Date.now();
  };
}

export function triggerJobs(platform: Platform): PeriodicJob[] {
  return [
    { name: 'fire schedules', pauseMs: 250, run: polling(platform, scheduleTrigger.type, fireDueSchedules) },
    {
      name: 'report failed runs',
      pauseMs: 1_000,
      run: polling(platform, failureTrigger.type, reportFailures),
    },
    { name: 'forget old device traffic', pauseMs: 3_600_000, run: () => forgetOldTraffic(platform.db) },
    { name: 'forget repeat windows', pauseMs: 60_000, run: () => forgetOldWindows(platform.db) },
    { name: "forget items' old heartbeats", pauseMs: 10_000, run: () => forgetMinorTransitions(platform.db) },
    { name: 'sweep files', pauseMs: 60_000, run: () => sweepFiles(platform) },
  ];
}
