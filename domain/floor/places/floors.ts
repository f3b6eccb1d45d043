import { eq, inArray } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { devices } from '@/db/schema/devices';
import { floors, placedReaders, zoneMaps } from '@/db/schema/places';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { DbContext } from '@/domain/kit/context';
import { insertRow, requireById, updateRow } from '@/domain/kit/rows';
import { refuseTakenName } from '@/domain/kit/taken-name';
import { requireRoom, validName } from '@/domain/kit/validate';
import { listed } from '@/lib/listed';
import { Refusal } from '@/model/errors';
import { changePlaces } from './changing';
import { requireFacilityIn } from './facilities';

export type Floor = typeof floors.$inferSelect;

const MAX_FLOORS = 100;

export const requireFloorIn = requireById(floors, 'floor');

/** In the order that they were added. */
export function floorsOf(tx: Queries, facilityIds: readonly string[]): Promise<Floor[]> {
  return tx
    .select()
    .from(floors)
    .where(inArray(floors.facilityId, [...facilityIds]))
    .orderBy(floors.createdAt, floors.name);
}

async function mapsDrawnOn(tx: Queries, floor: Floor): Promise<(typeof zoneMaps.$inferSelect)[]> {
  const maps = await tx.select().from(zoneMaps).where(eq(zoneMaps.facilityId, floor.facilityId));
  return maps.filter(({ zones }) => zones.some((zone) => zone.floor === floor.name));
}

export function createFloor(
  context: DbContext,
  actor: Actor,
  facilityId: string,
  as: string,
): Promise<Floor> {
  const name = validName(as);
  return changePlaces(context, actor, async (tx) => {
    const facility = await requireFacilityIn(tx, facilityId);
    requireRoom(
      await tx.$count(floors, eq(floors.facilityId, facilityId)),
      MAX_FLOORS,
      'floors',
      'A facility',
    );
    const floor = await insertRow(tx, floors, { organizationId: actor.organizationId, facilityId, name });
    await recordAudit(tx, actor, {
      action: 'floor.created',
      subject: name,
      details: { facility: facility.name },
    });
    return floor;
  }).catch(refuseTakenName('floor', name));
}

export function renameFloor(context: DbContext, actor: Actor, id: string, to: string): Promise<Floor> {
  const name = validName(to);
  return changePlaces(context, actor, async (tx) => {
    const before = await requireFloorIn(tx, id);
    await tx.update(floors).set({ name }).where(eq(floors.id, id));
    for (const map of await mapsDrawnOn(tx, before)) {
      const zones = map.zones.map((zone) => (zone.floor === before.name ? { ...zone, floor: name } : zone));
      await updateRow(tx, zoneMaps, map.id, { zones, revision: map.revision + 1 });
    }
    await recordAudit(tx, actor, {
      action: 'floor.renamed',
      subject: name,
      details: { formerName: before.name },
    });
    return { ...before, name };
  }).catch(refuseTakenName('floor', name));
}

async function reasonToKeep(tx: Queries, floor: Floor): Promise<string | undefined> {
  if ((await tx.$count(floors, eq(floors.facilityId, floor.facilityId))) === 1) return 'is the only one';
  const maps = await mapsDrawnOn(tx, floor);
  if (maps.length > 0) return `has zones in ${listed(maps.map(({ name }) => name))}`;
  const readers = await tx
    .select({ name: devices.name })
    .from(placedReaders)
    .innerJoin(devices, eq(devices.id, placedReaders.deviceId))
    .where(eq(placedReaders.floorId, floor.id));
  return readers.length > 0 ? `has ${listed(readers.map(({ name }) => name))} on it` : undefined;
}

export function deleteFloor(context: DbContext, actor: Actor, id: string): Promise<Floor> {
  return changePlaces(context, actor, async (tx) => {
    const floor = await requireFloorIn(tx, id);
    const reason = await reasonToKeep(tx, floor);
    if (reason)
      throw new Refusal('CONFLICT', `The floor "${floor.name}" cannot be deleted while it ${reason}.`);
    await tx.delete(floors).where(eq(floors.id, id));
    await recordAudit(tx, actor, { action: 'floor.deleted', subject: floor.name });
    return floor;
  });
}
