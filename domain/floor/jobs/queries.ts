import { eq, inArray, isNotNull, isNull } from 'drizzle-orm';
import { heldReaders, jobs } from '@/db/schema/places';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import type { Page, PageRequest } from '@/domain/kit/paging';
import { listRows, NEWEST_FIRST } from '@/domain/kit/row-pages';
import { findByIds, requireById } from '@/domain/kit/rows';

export type Job = typeof jobs.$inferSelect;

export const findJobs = findByIds(jobs);
export const requireJobIn = requireById(jobs, 'job');

export function findHolders(
  { db }: DbContext,
  actor: Actor,
  deviceIds: readonly string[],
): Promise<{ deviceId: string; job: Job }[]> {
  return db.tenant(actor.organizationId, (tx) =>
    tx
      .select({ deviceId: heldReaders.deviceId, job: jobs })
      .from(heldReaders)
      .innerJoin(jobs, eq(jobs.id, heldReaders.jobId))
      .where(inArray(heldReaders.deviceId, [...deviceIds])),
  );
}

export function listJobs(
  context: DbContext,
  actor: Actor,
  { running, ...request }: PageRequest & { running?: boolean | null | undefined },
): Promise<Page<Job>> {
  const wanted = typeof running === 'boolean' ? (running ? isNull : isNotNull)(jobs.stoppedAt) : undefined;
  return listRows(context, actor, jobs, NEWEST_FIRST, request, wanted);
}
