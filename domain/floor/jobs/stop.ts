import { and, eq, isNull, lte } from 'drizzle-orm';
import { heldReaders, jobs } from '@/db/schema/places';
import { system } from '@/db/system';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { StopReason } from '@/model/places/job';
import type { DeviceContext } from '../devices/context';
import { changePlaces } from '../places/changing';
import { type Job, requireJobIn } from './queries';

/** Gives its readers back. A job that has stopped already stays as it is. */
export async function endJob(
  platform: DeviceContext,
  { organizationId, id }: Pick<Job, 'organizationId' | 'id'>,
  stopReason: StopReason,
  actor?: Actor,
): Promise<Job> {
  const ended = await changePlaces(platform, { organizationId }, async (tx) => {
    const job = await requireJobIn(tx, id);
    if (job.stoppedAt) return job;
    const ending = { stoppedAt: new Date(), stopReason };
    await tx.update(jobs).set(ending).where(eq(jobs.id, id));
    await tx.delete(heldReaders).where(eq(heldReaders.jobId, id));
    if (actor)
      await recordAudit(tx, actor, {
        action: 'job.stopped',
        subject: job.recipeName,
        details: { id, stopReason },
      });
    return { ...job, ...ending };
  });
  await platform.deviceTransport.devicesChanged(organizationId);
  return ended;
}

export function stopJob(platform: DeviceContext, actor: Actor, id: string): Promise<Job> {
  return endJob(platform, { organizationId: actor.organizationId, id }, 'REQUESTED', actor);
}

/** Any number of workers may do this at once. */
export async function stopDueJobs(platform: DeviceContext): Promise<void> {
  const due = await system(platform.db, (queries) =>
    queries
      .select({ id: jobs.id, organizationId: jobs.organizationId })
      .from(jobs)
      .where(and(isNull(jobs.stoppedAt), lte(jobs.endsAt, new Date()))),
  );
  for (const job of due) await endJob(platform, job, 'DURATION_REACHED');
}
