import { and, eq, getTableColumns, inArray } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { zoneMaps } from '@/db/schema/places';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { DbContext } from '@/domain/kit/context';
import { findByIds, insertRow, requireById, updateRow } from '@/domain/kit/rows';
import { refuseTakenName } from '@/domain/kit/taken-name';
import { refuseField, requireRoom, validName } from '@/domain/kit/validate';
import type { Zone } from '@/lib/geometry';
import { Refusal } from '@/model/errors';
import { tidied, zoneFaults } from '@/model/places/zone-map';
import { changePlaces } from './changing';
import { type Facility, requireFacilityIn } from './facilities';
import { floorsOf } from './floors';

/** Lists leave out the zones, which are large. */
export type ZoneMap = Omit<typeof zoneMaps.$inferSelect, 'zones'> & { zones?: Zone[] };

const MAX_ZONE_MAPS = 50;
const { zones: _zones, ...WITHOUT_ZONES } = getTableColumns(zoneMaps);

/** By name. */
export function zoneMapsOf(tx: Queries, facilityIds: readonly string[]): Promise<ZoneMap[]> {
  return tx
    .select(WITHOUT_ZONES)
    .from(zoneMaps)
    .where(inArray(zoneMaps.facilityId, [...facilityIds]))
    .orderBy(zoneMaps.name);
}

export const findZoneMaps = findByIds(zoneMaps);
const requireZoneMapIn = requireById(zoneMaps, 'zone map');

async function validZones(tx: Queries, facilityId: string, given: readonly Zone[]): Promise<Zone[]> {
  const zones = given.map(tidied);
  const floors = (await floorsOf(tx, [facilityId])).map(({ name }) => name);
  const [fault] = zoneFaults(zones, floors);
  if (!fault) return zones;
  const place = fault.zones.at(-1);
  refuseField(place === undefined ? 'zones' : `zones[${place}]`, fault.message);
}

/** A facility's first zone map becomes its current one. */
export function createZoneMap(
  context: DbContext,
  actor: Actor,
  input: { facilityId: string; name: string; zones?: Zone[] | null | undefined },
): Promise<ZoneMap> {
  const name = validName(input.name);
  return changePlaces(context, actor, async (tx) => {
    const { id: facilityId, organizationId, name: facility } = await requireFacilityIn(tx, input.facilityId);
    const count = await tx.$count(zoneMaps, eq(zoneMaps.facilityId, facilityId));
    requireRoom(count, MAX_ZONE_MAPS, 'zone maps', 'A facility');
    const zones = await validZones(tx, facilityId, input.zones ?? []);
    const map = await insertRow(tx, zoneMaps, {
      organizationId,
      facilityId,
      name,
      zones,
      isCurrent: count === 0,
    });
    await recordAudit(tx, actor, { action: 'zone_map.created', subject: name, details: { facility } });
    return map;
  }).catch(refuseTakenName('zone map', name));
}

interface Edit {
  name?: string | null | undefined;
  zones?: Zone[] | null | undefined;
  /** The one that the edit was made from. */
  revision?: number | null | undefined;
}

export function updateZoneMap(context: DbContext, actor: Actor, id: string, edit: Edit): Promise<ZoneMap> {
  return changePlaces(context, actor, async (tx) => {
    const before = await requireZoneMapIn(tx, id);
    if ((edit.revision ?? before.revision) !== before.revision)
      throw new Refusal('CONFLICT', 'The zone map has been changed since you opened it.');
    const name = validName(edit.name ?? before.name);
    const zones = edit.zones ? await validZones(tx, before.facilityId, edit.zones) : undefined;
    const revision = before.revision + (zones ? 1 : 0);
    const map = await updateRow(tx, zoneMaps, id, { name, zones, revision, updatedAt: new Date() });
    await recordAudit(tx, actor, { action: 'zone_map.updated', subject: name });
    return map;
  }).catch(refuseTakenName('zone map', edit.name?.trim() ?? ''));
}

/** Running jobs use it at once. Null leaves the facility with none. */
export function setCurrentZoneMap(
  context: DbContext,
  actor: Actor,
  facilityId: string,
  zoneMapId: string | null,
): Promise<Facility> {
  return changePlaces(context, actor, async (tx) => {
    const facility = await requireFacilityIn(tx, facilityId);
    const map = zoneMapId === null ? undefined : await requireZoneMapIn(tx, zoneMapId);
    if (map && map.facilityId !== facility.id)
      throw new Refusal('BAD_INPUT', `The zone map "${map.name}" belongs to another facility.`);
    const isTheCurrent = and(eq(zoneMaps.facilityId, facilityId), eq(zoneMaps.isCurrent, true));
    await tx.update(zoneMaps).set({ isCurrent: false }).where(isTheCurrent);
    if (map) await tx.update(zoneMaps).set({ isCurrent: true }).where(eq(zoneMaps.id, map.id));
    const details = { zoneMap: map?.name ?? null };
    await recordAudit(tx, actor, { action: 'facility.zone_map_set', subject: facility.name, details });
    return facility;
  });
}

export function deleteZoneMap(context: DbContext, actor: Actor, id: string): Promise<ZoneMap> {
  return changePlaces(context, actor, async (tx) => {
    const map = await requireZoneMapIn(tx, id);
    await tx.delete(zoneMaps).where(eq(zoneMaps.id, id));
    await recordAudit(tx, actor, { action: 'zone_map.deleted', subject: map.name });
    return map;
  });
}
