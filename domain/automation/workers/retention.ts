import { setTimeout } from 'node:timers/promises';
import { isOutage } from '@/db/errors';
import { organizationRetention, processRetention } from '@/db/schema/retention';
import { system } from '@/db/system';
import type { DbContext } from '@/domain/kit/context';
import type { FileContext } from '@/domain/resources/files/context';
import { leaveToSweep, removeFiles } from '@/domain/resources/files/storing';
import { findJobs, type Job } from '../retention/jobs';
import { lockRetention } from '../retention/policies';

/** Then it looks anew at what is due, so that one long backlog keeps nothing else waiting. */
const MAX_ROUND_MS = 60_000;

async function findAllJobs({ db }: DbContext, now: Date): Promise<Job[]> {
  const organizations = await system(db, (queries) =>
    queries
      .select({ id: organizationRetention.organizationId })
      .from(organizationRetention)
      .union(queries.select({ id: processRetention.organizationId }).from(processRetention)),
  );
  const jobs: Job[] = [];
  for (const { id } of organizations) jobs.push(...(await db.tenant(id, (tx) => findJobs(tx, id, now))));
  return jobs;
}

/** Gives whether the job has more to do. */
async function doBatch(platform: FileContext, job: Job): Promise<boolean> {
  const { organizationId } = job;
  try {
    const fileIds = await platform.db.tenant(organizationId, async (tx) => {
      await lockRetention(tx, organizationId);
      return job.doBatch(tx);
    });
    await removeFiles(platform, organizationId, fileIds ?? []).catch(leaveToSweep(platform));
    return fileIds !== undefined;
  } catch (error) {
    if (isOutage(error)) throw error;
    platform.log.warn({ err: error, organizationId }, 'Could not remove some old data; trying again later.');
    return false;
  }
}

/** Removes what is due, a batch of each job in turn. It rests for as long as it works, to leave room for runs. */
export async function applyRetention(
  platform: FileContext,
  signal: AbortSignal,
  now = new Date(),
): Promise<void> {
  const stopAt = Date.now() + MAX_ROUND_MS;
  let jobs = await findAllJobs(platform, now);
  do {
    const unfinished: Job[] = [];
    for (const job of jobs) {
      if (signal.aborted) return;
      const startedAt = performance.now();
      if (await doBatch(platform, job)) unfinished.push(job);
      await setTimeout(performance.now() - startedAt, undefined, { signal }).catch(() => {});
    }
    jobs = unfinished;
  } while (jobs.length > 0 && Date.now() < stopAt);
}
