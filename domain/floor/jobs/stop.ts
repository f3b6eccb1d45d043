import { eq } from 'drizzle-orm';
import { heldReaders, jobs } from '@/db/schema/places';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { StopReason } from '@/model/places/job';
import type { DeviceContext } from '../devices/context';
import { changePlaces } from '../places/changing';
import { type Job, requireJobIn } from './queries';

/** Gives its readers back. A job that has stopped already stays as it is. */
export async function endJob(
  context: DeviceContext,
  { organizationId, id }: Pick<Job, 'organizationId' | 'id'>,
  stopReason: StopReason,
  actor?: Actor,
): Promise<Job> {
  const ended = await changePlaces(context, { organizationId }, async (tx) => {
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
  await context.deviceTransport.devicesChanged(organizationId);
  return ended;
}

export function stopJob(context: DeviceContext, actor: Actor, id: string): Promise<Job> {
  return endJob(context, { organizationId: actor.organizationId, id }, 'REQUESTED', actor);
}
