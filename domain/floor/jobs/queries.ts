import { and, desc, eq, inArray, isNotNull, isNull, lt } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { heldReaders, jobs } from '@/db/schema/places';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { type Page, type PageRequest, readPage } from '@/domain/kit/paging';
import { isUuid } from '@/domain/kit/validate';
import { hasId, requireOne } from '../places/changing';

export type Job = typeof jobs.$inferSelect;

export function requireJobIn(tx: Queries, id: string): Promise<Job> {
  return requireOne('job', tx.select().from(jobs).where(hasId(jobs.id, id)));
}

export function findJobs({ db }: DbContext, actor: Actor, ids: readonly string[]): Promise<Job[]> {
  return db.tenant(actor.organizationId, (tx) =>
    tx
      .select()
      .from(jobs)
      .where(inArray(jobs.id, ids.filter(isUuid))),
  );
}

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

/** The newest first. */
export function listJobs(
  { db }: DbContext,
  actor: Actor,
  { running, ...request }: PageRequest & { running?: boolean | null | undefined },
): Promise<Page<Job>> {
  const wanted = typeof running === 'boolean' ? (running ? isNull : isNotNull)(jobs.stoppedAt) : undefined;
  return readPage(request, {
    read: (afterId, limit) =>
      db.tenant(actor.organizationId, (tx) =>
        tx
          .select()
          .from(jobs)
          .where(and(wanted, afterId ? lt(jobs.id, afterId) : undefined))
          .orderBy(desc(jobs.id))
          .limit(limit),
      ),
    keyOf: ({ id }) => id,
    isKey: isUuid,
    count: () => db.tenant(actor.organizationId, (tx) => tx.$count(jobs, wanted)),
  });
}
