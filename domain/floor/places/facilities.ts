import { and, eq, isNull } from 'drizzle-orm';
import { facilities, floors, jobs } from '@/db/schema/places';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { DbContext } from '@/domain/kit/context';
import { BY_NAME, listAll } from '@/domain/kit/row-pages';
import { findByIds, insertRow, requireById } from '@/domain/kit/rows';
import { refuseTakenName } from '@/domain/kit/taken-name';
import { requireRoom, validName } from '@/domain/kit/validate';
import { Refusal } from '@/model/errors';
import { changePlaces } from './changing';

export type Facility = typeof facilities.$inferSelect;

const MAX_FACILITIES = 500;
const FIRST_FLOOR = 'Ground';

export const listFacilities = listAll(facilities, BY_NAME);
export const findFacilities = findByIds(facilities);
export const requireFacilityIn = requireById(facilities, 'facility');

/** It comes with one floor. */
export function createFacility(context: DbContext, actor: Actor, givenName: string): Promise<Facility> {
  const name = validName(givenName);
  const { organizationId } = actor;
  return changePlaces(context, actor, async (tx) => {
    requireRoom(await tx.$count(facilities), MAX_FACILITIES, 'facilities');
    const facility = await insertRow(tx, facilities, { id: crypto.randomUUID(), organizationId, name });
    await tx.insert(floors).values({ organizationId, facilityId: facility.id, name: FIRST_FLOOR });
    await recordAudit(tx, actor, { action: 'facility.created', subject: name });
    return facility;
  }).catch(refuseTakenName('facility', name));
}

export function renameFacility(context: DbContext, actor: Actor, id: string, to: string): Promise<Facility> {
  const name = validName(to);
  return changePlaces(context, actor, async (tx) => {
    const before = await requireFacilityIn(tx, id);
    await tx.update(facilities).set({ name }).where(eq(facilities.id, id));
    const details = { formerName: before.name };
    await recordAudit(tx, actor, { action: 'facility.renamed', subject: name, details });
    return { ...before, name };
  }).catch(refuseTakenName('facility', name));
}

/** Its floors, zone maps and past jobs go with it. Its readers stay as devices. */
export function deleteFacility(context: DbContext, actor: Actor, id: string): Promise<Facility> {
  return changePlaces(context, actor, async (tx) => {
    const facility = await requireFacilityIn(tx, id);
    if (await tx.$count(jobs, and(eq(jobs.facilityId, id), isNull(jobs.stoppedAt))))
      throw new Refusal('CONFLICT', `A job is running in "${facility.name}". Stop it first.`);
    await tx.delete(facilities).where(eq(facilities.id, id));
    await recordAudit(tx, actor, { action: 'facility.deleted', subject: facility.name });
    return facility;
  });
}
