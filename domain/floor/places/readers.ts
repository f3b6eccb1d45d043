import { isDeepStrictEqual } from 'node:util';
import { eq, getTableColumns, inArray } from 'drizzle-orm';
import { z } from 'zod';
import type { Queries } from '@/db/database';
import { devices } from '@/db/schema/devices';
import { floors, heldReaders, placedReaders } from '@/db/schema/places';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { DbContext } from '@/domain/kit/context';
import { hasId, requireFound } from '@/domain/kit/rows';
import { refuseField, validated } from '@/domain/kit/validate';
import { MAX_DISTANCE_METRES } from '@/lib/geometry';
import { Refusal } from '@/model/errors';
import { HIGHEST_ANTENNA } from '@/model/places/configuration';
import { READER_TYPES } from '@/model/places/readers';
import { zoneNameFault } from '@/model/places/zone-map';
import { requireDeviceIn } from '../devices/queries';
import type { Device } from '../devices/sealing';
import { changePlaces } from './changing';
import { requireFacilityIn } from './facilities';
import { floorsOf } from './floors';

export type PlacedReader = typeof placedReaders.$inferSelect & { name: string; floor: string | null };

const coordinate = z.number().min(-MAX_DISTANCE_METRES).max(MAX_DISTANCE_METRES);
const angle = z
  .number()
  .min(-360)
  .max(360)
  .nullish()
  .transform((degrees) => degrees ?? 0);

const READER = z.object({
  type: z.enum(READER_TYPES),
  floor: z.string().trim().nullish(),
  readerZone: z.string().trim().nullish(),
  antennaZones: z
    .array(z.object({ antenna: z.int().min(1).max(HIGHEST_ANTENNA), zone: z.string().trim() }))
    .max(HIGHEST_ANTENNA)
    .nullish()
    .transform((zones) => (zones ?? []).toSorted((a, b) => a.antenna - b.antenna)),
  placement: z
    .object({
      x: coordinate,
      y: coordinate,
      z: z.number().min(0).max(100),
      yaw: angle,
      pitch: angle,
      roll: angle,
    })
    .nullish(),
});

function checkZones({ type, readerZone, antennaZones }: z.infer<typeof READER>, { facts }: Device): void {
  const badName = readerZone && zoneNameFault(readerZone);
  if (badName) refuseField('readerZone', `The reader zone ${badName}`);
  const refuse = (message: string): never => refuseField('antennaZones', message);
  if (type === 'XARRAY' && antennaZones.length > 0)
    refuse("An xArray's antennas are beams that it steers, so they cannot have zones.");
  for (const [place, { antenna, zone }] of antennaZones.entries()) {
    const fault = zoneNameFault(zone);
    if (fault) refuse(`The zone of antenna ${antenna} ${fault}`);
    if (antennaZones[place - 1]?.antenna === antenna) refuse(`Antenna ${antenna} is given two zones.`);
    if (typeof facts?.antennas === 'number' && antenna > facts.antennas)
      refuse(`The reader has no antenna ${antenna}: it has ${facts.antennas}.`);
  }
}

function selectReaders(tx: Queries) {
  return tx
    .select({ ...getTableColumns(placedReaders), name: devices.name, floor: floors.name })
    .from(placedReaders)
    .innerJoin(devices, eq(devices.id, placedReaders.deviceId))
    .leftJoin(floors, eq(floors.id, placedReaders.floorId));
}

/** By name. */
export function readersOf(tx: Queries, facilityIds: readonly string[]): Promise<PlacedReader[]> {
  return selectReaders(tx)
    .where(inArray(placedReaders.facilityId, [...facilityIds]))
    .orderBy(devices.name);
}

export function findPlacedReaders(
  { db }: DbContext,
  actor: Actor,
  ids: readonly string[],
): Promise<PlacedReader[]> {
  return db.tenant(actor.organizationId, (tx) =>
    selectReaders(tx).where(inArray(placedReaders.deviceId, [...ids])),
  );
}

/** Without `after`, it is leaving. Its zones may change under a job, but not what the job was checked against. */
async function refuseIfHeld(tx: Queries, before: PlacedReader, after?: PlacedReader): Promise<void> {
  const [hold] = await tx.select().from(heldReaders).where(eq(heldReaders.deviceId, before.deviceId));
  if (!hold) return;
  const fixed =
    hold.operation === 'LOCATION'
      ? (['facilityId', 'type', 'floorId', 'placement'] as const)
      : (['facilityId'] as const);
  if (fixed.some((key) => !isDeepStrictEqual(before[key], after?.[key])))
    throw new Refusal(
      'CONFLICT',
      `"${before.name}" cannot be moved while a job holds it. Stop the job first.`,
    );
}

/** Makes a device a reader of the facility, in place of whatever was said of it before. */
export function placeReader(
  context: DbContext,
  actor: Actor,
  input: { deviceId: string; facilityId: string },
): Promise<PlacedReader> {
  const given = validated(READER, input);
  return changePlaces(context, actor, async (tx) => {
    const device = await requireDeviceIn(tx, input.deviceId, 'no key update');
    const facility = await requireFacilityIn(tx, input.facilityId);
    checkZones(given, device);
    const floor = (await floorsOf(tx, [facility.id])).find(({ name }) => name === given.floor);
    if (given.floor && !floor) refuseField('floor', `"${facility.name}" has no floor "${given.floor}".`);
    if (given.placement && !floor) refuseField('floor', 'A reader with a position needs a floor.');
    const row = {
      deviceId: device.id,
      organizationId: actor.organizationId,
      facilityId: facility.id,
      floorId: floor?.id ?? null,
      type: given.type,
      readerZone: given.readerZone || null,
      antennaZones: given.antennaZones,
      placement: given.placement ?? null,
    };
    const reader = { ...row, name: device.name, floor: floor?.name ?? null };
    const [before] = await selectReaders(tx).where(eq(placedReaders.deviceId, device.id));
    if (before) await refuseIfHeld(tx, before, reader);
    await tx
      .insert(placedReaders)
      .values(row)
      .onConflictDoUpdate({ target: placedReaders.deviceId, set: row });
    const details = { facility: facility.name };
    await recordAudit(tx, actor, { action: 'reader.placed', subject: device.name, details });
    return reader;
  });
}

/** Takes it out of its facility. The device stays. */
export function unplaceReader(context: DbContext, actor: Actor, deviceId: string): Promise<PlacedReader> {
  return changePlaces(context, actor, async (tx) => {
    const [found] = await selectReaders(tx).where(hasId(placedReaders.deviceId, deviceId));
    const reader = requireFound('placed reader', found);
    await refuseIfHeld(tx, reader);
    await tx.delete(placedReaders).where(eq(placedReaders.deviceId, deviceId));
    await recordAudit(tx, actor, { action: 'reader.unplaced', subject: reader.name });
    return reader;
  });
}
