import { and, eq, isNull } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { facilities, floors, jobs } from '@/db/schema/places';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { DbContext } from '@/domain/kit/context';
import { refuseTakenName } from '@/domain/kit/taken-name';
import { Refusal } from '@/model/errors';
import { validName } from '../devices/names';
import { findById, listByName } from './by-name';
import { changePlaces, hasId, requireOne, requireRoom } from './changing';

export type Facility = typeof facilities.$inferSelect;

const MAX_FACILITIES = 500;
const FIRST_FLOOR = 'Ground';

export const listFacilities = listByName(facilities);
export const findFacilities = findById(facilities);

export function requireFacilityIn(tx: Queries, id: string): Promise<Facility> {
  return requireOne('facility', tx.select().from(facilities).where(hasId(facilities.id, id)));
}

/** It comes with one floor. */
export function createFacility(platform: DbContext, actor: Actor, givenName: string): Promise<Facility> {
  const name = validName(givenName);
  const { organizationId } = actor;
  return changePlaces(platform, actor, async (tx) => {
    requireRoom(await tx.$count(facilities), MAX_FACILITIES, 'An organization', 'facilities');
    const id = crypto.randomUUID();
    await tx.insert(facilities).values({ id, organizationId, name });
    await tx.insert(floors).values({ organizationId, facilityId: id, name: FIRST_FLOOR });
    await recordAudit(tx, actor, { action: 'facility.created', subject: name });
    return requireFacilityIn(tx, id);
  }).catch(refuseTakenName('facility', name));
}

export function renameFacility(platform: DbContext, actor: Actor, id: string, to: string): Promise<Facility> {
  const name = validName(to);
  return changePlaces(platform, actor, async (tx) => {
    const before = await requireFacilityIn(tx, id);
    await tx.update(facilities).set({ name }).where(eq(facilities.id, id));
    const details = { formerName: before.name };
    await recordAudit(tx, actor, { action: 'facility.renamed', subject: name, details });
    return { ...before, name };
  }).catch(refuseTakenName('facility', name));
}

/** Its floors, zone maps and past jobs go with it. Its readers stay as devices. */
export function deleteFacility(platform: DbContext, actor: Actor, id: string): Promise<Facility> {
  return changePlaces(platform, actor, async (tx) => {
    const facility = await requireFacilityIn(tx, id);
    if (await tx.$count(jobs, and(eq(jobs.facilityId, id), isNull(jobs.stoppedAt))))
      throw new Refusal('CONFLICT', `A job is running in "${facility.name}". Stop it first.`);
    await tx.delete(facilities).where(eq(facilities.id, id));
    await recordAudit(tx, actor, { action: 'facility.deleted', subject: facility.name });
    return facility;
  });
}
